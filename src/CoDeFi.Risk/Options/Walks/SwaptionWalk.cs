using CoDeFi.Finance;

namespace CoDeFi.Risk.Options;

/// <summary>Carries a Bermudan swaption along scenarios. Exercise pays the swap's value in cash, or delivers the swap.</summary>
internal ref struct SwaptionWalk
{
    private readonly SwaptionContract contract;
    private readonly Surface surface;
    private readonly IPathRecorder recorder;
    private readonly ScenarioDate date;
    private readonly LiveScenarios live;
    private readonly DeliveredSwap? delivered;
    private readonly Span<double> states, amounts, payoffs;
    private int exercisesPassed;

    private SwaptionWalk(SwaptionContract contract, Surface surface, IScenarios scenarios, IPathRecorder recorder, Workspace scratch)
    {
        (this.contract, this.surface, this.recorder) = (contract, surface, recorder);
        (date, live) = (new ScenarioDate(scenarios, scratch, ratesBesideSpots: false), new LiveScenarios(scenarios.Count));
        delivered = contract.Terms.Settlement == Settlement.Cash ? null : new DeliveredSwap(contract, scenarios, scratch);
        states = scratch.Rent().Span;
        amounts = scratch.Rent().Span;
        payoffs = scratch.Rent().Span;
    }

    public static void Run(SwaptionContract contract, Surface surface, IScenarios scenarios, IPathRecorder recorder, Workspace scratch)
    {
        var walk = new SwaptionWalk(contract, surface, scenarios, recorder, scratch);
        var end = new ContractDate(contract.Terms.LastDate, contract.AsOf.YearsTo(contract.Terms.LastDate), false, false);
        var dates = end.Date > contract.Exercise.Expiry ? [.. contract.Dates, end] : contract.Dates;
        foreach (var stop in WalkStop.List(contract.AsOf, dates, false, scenarios, recorder))
        {
            walk.Visit(stop);
        }

        walk.delivered?.PayUpTo(scenarios.Dates[^1], recorder);
    }

    private void Visit(WalkStop stop)
    {
        bool isValued = stop.IsValued && stop.Terms.Date < contract.Terms.LastDate;
        if (!isValued && !stop.Terms.CanExercise)
        {
            return;
        }

        contract.State(stop.Terms.Time).Write(date.MoveTo(stop.Terms.Date).RateState(contract.Terms.Currency), states);
        if (stop.Terms.CanExercise)
        {
            Exercise(stop.Terms.Time);
        }

        if (isValued)
        {
            delivered?.PayUpTo(date.Date, recorder);
            Value(stop.Terms.Time);
        }
    }

    private void Exercise(double time)
    {
        contract.Payoff(time, states, [], payoffs);
        ReadTable();
        live.StopWhereBetter(payoffs, amounts);
        delivered?.Enter(exercisesPassed, live.Leavers);
        exercisesPassed++;
        if (delivered is null && !live.Leavers.IsEmpty)
        {
            amounts.Clear();
            foreach (int scenario in live.Leavers)
            {
                amounts[scenario] = payoffs[scenario];
            }

            Inflate(time);
            recorder.Paid(date.Date, amounts);
        }
    }

    /// <summary>Writes the deflated value of the rights that remain after this date.</summary>
    private void ReadTable()
    {
        if (date.Date < contract.Exercise.Expiry)
        {
            surface.TableOn(date.Date).At(states, [], amounts);
        }
        else
        {
            amounts.Clear();
        }
    }

    private void Value(double time)
    {
        ReadTable();
        live.KeepLive(amounts);
        delivered?.AddValue(date, exercisesPassed - 1, states, amounts);
        Inflate(time);
        recorder.Value(date.Step, amounts);
    }

    private void Inflate(double time) => contract.LogNumeraire(time).MultiplyByExp(date.RateState(contract.Terms.Currency), contract.Terms.Position, amounts);
}
