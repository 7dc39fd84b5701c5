using CoDeFi.Numerics;

namespace CoDeFi.Risk.Options;

/// <summary>Carries a contract on one equity or currency along scenarios: it is exercised or knocked out, pays, and is gone.</summary>
internal ref struct PriceWalk
{
    private readonly PriceContract contract;
    private readonly Surface surface;
    private readonly double quantity;
    private readonly IPathRecorder recorder;
    private readonly ScenarioDate date;
    private readonly LiveScenarios live;
    private readonly SmilePaths? smile;
    private readonly Span<double> paid, amounts, spare;
    private Span<double> states, statesBefore, residuals, residualsBefore;
    private bool hasPaid;

    private PriceWalk(PriceContract contract, Surface surface, double quantity, IScenarios scenarios, IPathRecorder recorder, Workspace scratch)
    {
        (this.contract, this.surface, this.quantity, this.recorder) = (contract, surface, quantity, recorder);
        (date, live) = (new ScenarioDate(scenarios, scratch), new LiveScenarios(scenarios.Count));
        smile = contract.Underlying.Smile is { } calibrated ? new SmilePaths(calibrated.Ladder, scratch) : null;
        paid = scratch.Rent().Fill(0).Span;
        amounts = scratch.Rent().Span;
        spare = scratch.Rent().Span;
        states = scratch.Rent().Fill(0).Span;
        statesBefore = scratch.Rent().Span;
        residuals = contract.SecondFactor is null ? [] : scratch.Rent().Fill(0).Span;
        residualsBefore = contract.SecondFactor is null ? [] : scratch.Rent().Span;
    }

    public static void Run(PriceContract contract, Surface surface, double quantity, IScenarios scenarios, IPathRecorder recorder, Workspace scratch)
    {
        if (surface.IsExercisedToday)
        {
            recorder.Paid(contract.AsOf, [.. Enumerable.Repeat(quantity * surface.Today, scenarios.Count)]);
            return;
        }

        var walk = new PriceWalk(contract, surface, quantity, scenarios, recorder, scratch);
        var stops = WalkStop.List(contract.AsOf, contract.Dates, contract.IsAmerican || walk.smile is not null, scenarios, recorder);
        for (int i = 0; i < stops.Count && walk.live.Count > 0; i++)
        {
            walk.Visit(stops[i], i > 0 ? stops[i - 1].Terms.Time : 0);
        }
    }

    private static void Swap(ref Span<double> first, ref Span<double> second)
    {
        var kept = first;
        first = second;
        second = kept;
    }

    private void Visit(WalkStop stop, double timeBefore)
    {
        double time = stop.Terms.Time;
        Swap(ref states, ref statesBefore);
        Swap(ref residuals, ref residualsBefore);
        contract.Underlying.ReadStates(date.MoveTo(stop.Terms.Date), states);
        contract.SecondFactor?.ReadResiduals(date, time, states, residuals);
        smile?.Move(time, contract.Variance(time), date.Step >= 0, states);
        if (contract.IsAmerican)
        {
            ExerciseOnTheWay(timeBefore, time);
        }

        Decide(stop.Terms);
        if (hasPaid)
        {
            contract.Underlying.Inflate(date, quantity, paid);
            recorder.Paid(date.Date, paid);
            paid.Clear();
            hasPaid = false;
        }

        if (stop.IsValued && live.Count > 0)
        {
            surface.TableOn(date.Date).At(states, residuals, amounts);
            live.KeepLive(amounts);
            contract.Underlying.Inflate(date, quantity, amounts);
            recorder.Value(date.Step, amounts);
        }
    }

    private void Decide(ContractDate terms)
    {
        if (terms.Date == contract.Exercise.Expiry)
        {
            contract.Settle(states, amounts);
            live.StopAll();
            Pay(amounts);
            return;
        }

        if (terms.CanKnockOut)
        {
            contract.KnockOut(terms.Time, states, residuals, spare, amounts);
            live.StopWherePositive(spare);
            Pay(amounts);
        }

        if (terms.CanExercise)
        {
            contract.Payoff(terms.Time, states, residuals, amounts);
            surface.TableOn(terms.Date).At(states, residuals, spare);
            live.StopWhereBetter(amounts, spare);
            Pay(amounts);
        }
    }

    /// <summary>
    /// Through a step, the exercise region is taken to stand where it is in the middle, and the residual at what its start
    /// leads one to expect there.
    /// </summary>
    private void ExerciseOnTheWay(double start, double end)
    {
        double middle = 0.5 * (start + end), variance = contract.Variance(end) - contract.Variance(start);
        var region = surface.RegionNearest(middle);
        foreach (var range in region)
        {
            live.StopInside(range, statesBefore, residualsBefore);
            Exercise(start, live.OfLeavers(statesBefore), live.OfLeavers(residualsBefore));
        }

        Elementwise.Multiply(residualsBefore, contract.SecondFactor?.Persistence(start, middle) ?? 0, residualsBefore);

        // A scenario that crosses two boundaries in one step has most likely met the one nearer to today's state first.
        var ends = region.SelectMany(range => new RangeEnd[] { new(range, IsHigh: false, range.Low), new(range, IsHigh: true, range.High) });
        foreach (var (range, isHigh, boundary) in ends.Where(end => end.Boundary.IsFinite).OrderBy(end => Math.Abs(end.Boundary.Central)))
        {
            double localVariance = variance * (smile?.Speed(boundary.Central) ?? 1);
            live.StopAtTouch(range, isHigh, residualsBefore, statesBefore, states, localVariance, date.TouchDraws(contract.Underlying.Name));
            double[] met = live.OfLeavers(residualsBefore);
            Exercise(middle, residuals.IsEmpty ? [.. Enumerable.Repeat(boundary.Central, live.Leavers.Length)] : Array.ConvertAll(met, boundary.At), met);
        }
    }

    /// <summary>Pays the scenarios that have just ended. They are few, so the payoff is evaluated for them alone.</summary>
    private void Exercise(double time, double[] leaverStates, double[] leaverResiduals)
    {
        var leavers = live.Leavers;
        if (leavers.IsEmpty)
        {
            return;
        }

        contract.Payoff(time, leaverStates, leaverResiduals, amounts[..leavers.Length]);
        for (int i = 0; i < leavers.Length; i++)
        {
            (paid[leavers[i]], hasPaid) = (amounts[i], true);
        }
    }

    private void Pay(ReadOnlySpan<double> byScenario)
    {
        foreach (int scenario in live.Leavers)
        {
            (paid[scenario], hasPaid) = (byScenario[scenario], true);
        }
    }

    private sealed record RangeEnd(StateRange Range, bool IsHigh, Boundary Boundary);
}
