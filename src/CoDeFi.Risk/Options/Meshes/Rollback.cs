using CoDeFi.Finance;

namespace CoDeFi.Risk.Options;

/// <summary>
/// Backward valuation of one contract on one chain. The steps follow from the contract alone, and valuation dates are read
/// between them, so today's value does not depend on those dates. Where the contract has a closed-form European value, only
/// the premium over it is rolled back.
/// </summary>
internal sealed class Rollback
{
    private readonly MeshContract contract;
    private readonly Chain chain;
    private readonly Stack<DateOnly> unread;
    private readonly List<ValueTable> tables = [];
    private readonly List<ExerciseRegion> regions = [];
    private readonly Layers layers;
    private readonly ValueColumns columns;
    private readonly ExerciseOffer offer;
    private readonly double[] estimate;

    /// <summary>The last time, on the way back, at which the coarse columns were exercised.</summary>
    private double coarseDecision;

    private Rollback(MeshContract contract, Chain chain, DateOnly[] valuationDates)
    {
        (this.contract, this.chain) = (contract, chain);
        unread = new Stack<DateOnly>(valuationDates.Union(valuationDates.Length > 0 ? contract.Exercise.Dates : []).Where(date => date < contract.Exercise.Expiry).Order());
        layers = contract.SecondFactor is null ? Layers.One : Layers.Five;
        (columns, offer) = (new ValueColumns(layers.Count, contract.IsAmerican), new ExerciseOffer(contract, chain, layers));
        estimate = new double[columns.Fine.Length];
    }

    /// <param name="valuationDates">Ascending and after today.</param>
    public static Surface Run(MeshContract contract, Chain chain, DateOnly[] valuationDates, CancellationToken cancellation) =>
        new Rollback(contract, chain, valuationDates).Run(cancellation);

    private Surface Run(CancellationToken cancellation)
    {
        Settle();
        var events = new Stack<ContractDate>(contract.Dates[..^1]);
        double time = coarseDecision = contract.Maturity;
        for (int rung = 1; time > 0; rung++)
        {
            cancellation.ThrowIfCancellationRequested();
            double eventTime = events.Count > 0 ? events.Peek().Time : 0;
            double earlier = contract.IsAmerican ? Math.Max(eventTime, chain.RungBefore(time)) : eventTime;
            Roll(time, earlier);
            if (earlier > 0)
            {
                chain.Narrow(earlier, columns);
                Decide(earlier, earlier == eventTime ? events.Pop() : default, time, rung);
            }
            else if (offer.SeeksCorners)
            {
                TouchFromToday(time);
            }

            time = earlier;
        }

        tables.Reverse();
        regions.Reverse();
        return Finish();
    }

    private void Settle()
    {
        if (contract.HasEuropeanValue)
        {
            return;
        }

        if (contract.CanJump || !chain.IsSmooth)
        {
            CellAverages.Settle(contract, chain, columns[0]);
        }
        else
        {
            offer.Make(contract.Maturity);
            offer.Answer(columns.Fine);
        }

        columns.Fine[..columns.Coarse.Length].CopyTo(columns.Coarse);
    }

    private void Decide(double time, ContractDate date, double later, int rung)
    {
        BringBackSecondFactor(time, later);
        if (contract.IsAmerican)
        {
            offer.Make(time);
            regions.Add(new ExerciseRegion(time, offer.AnswerWithRegion(columns.Fine, contract.Variance(later) - contract.Variance(time))));
            if (rung % 2 == 0)
            {
                offer.Answer(columns.Coarse, contract.Variance(coarseDecision) - contract.Variance(time));
                coarseDecision = time;
            }
        }
        else if (date.CanExercise)
        {
            offer.Make(time);
            offer.Answer(columns.Fine);
        }

        if (date.CanKnockOut)
        {
            CellAverages.KnockOut(contract, chain, layers, time, columns);
        }
    }

    private void TouchFromToday(double firstDecision)
    {
        offer.Make(0);
        if (offer.HasCorners)
        {
            ValueColumns.Persist(0, columns.Fine);
            ValueColumns.Persist(0, columns.Coarse);
            offer.AddTouches(columns.Fine, contract.Variance(firstDecision));
            offer.AddTouches(columns.Coarse, contract.Variance(coarseDecision));
        }
    }

    /// <summary>The steps of the chain leave it where it was at the last decision.</summary>
    private void BringBackSecondFactor(double time, double later)
    {
        if (contract.SecondFactor is { } carry)
        {
            Span<double> states = stackalloc double[MeshNodes.Count];
            chain.States(time, states);
            columns.Shear(carry.Shear(time, later), states, contract.Variance(time));
            ValueColumns.Persist(carry.Persistence(time, later), columns.Fine);
            ValueColumns.Persist(carry.Persistence(time, later), columns.Coarse);
        }
    }

    private void Roll(double from, double to)
    {
        double position = chain.Position(from);
        foreach (var step in chain.Steps(from, to, afterKink: !contract.IsAmerican))
        {
            columns.Take(step);
            while (NextUnread(to) is { } time && chain.Position(time) is var wanted && wanted > step.Position)
            {
                Read(time, from, shareOfLater: (wanted - step.Position) / (position - step.Position));
            }

            position = step.Position;
        }

        while (NextUnread(to) is { } time)
        {
            Read(time, from, shareOfLater: 0);
        }
    }

    private double? NextUnread(double notBefore) =>
        unread.TryPeek(out var date) && contract.AsOf.YearsTo(date) is var time && time >= notBefore ? time : null;

    /// <summary>Keeps the value of going on at a time inside the last step.</summary>
    private void Read(double time, double lastDecision, double shareOfLater)
    {
        columns.Estimate(shareOfLater, estimate);
        ValueColumns.Persist(contract.SecondFactor?.Persistence(time, lastDecision) ?? 1, estimate);
        if (contract.IsAmerican)
        {
            offer.Make(time);
            offer.Answer(estimate, contract.Variance(lastDecision) - contract.Variance(time));
        }

        tables.Add(ValueTable.Of(contract, unread.Pop(), chain.Width(time), estimate));
    }

    private Surface Finish()
    {
        double european = 0, payoff = double.NegativeInfinity;
        if (contract.HasEuropeanValue)
        {
            contract.EuropeanValue(0, [0], new Span<double>(ref european));
        }

        if (contract.IsAmerican)
        {
            contract.Payoff(0, [0], [], new Span<double>(ref payoff));
        }

        columns.Estimate(0, estimate);
        double value = Math.Max(european + chain.Today(estimate.AsSpan(0, MeshNodes.Count)), contract.LeastValue());

        // Inside the exercise region, extrapolation gives the payoff only nearly, and may give a little more.
        bool isInside = regions.Count > 0 && regions[0].Ranges.Any(range => range.Low.Central < 0 && range.High.Central > 0);
        double rival = isInside ? Math.Min(value, european + chain.Today(columns[0])) : value;
        bool isExercised = payoff - rival > ExerciseOffer.Indifference * Math.Abs(payoff);
        return new Surface(isExercised ? payoff : Math.Max(value, payoff), isExercised, [.. tables], [.. regions])
        {
            Extrapolated = isExercised || !contract.IsAmerican ? 0 : chain.Today(columns[0]) - chain.Today(columns.Coarse[..MeshNodes.Count]),
        };
    }
}
