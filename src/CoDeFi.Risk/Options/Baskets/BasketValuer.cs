using CoDeFi.Finance;
using CoDeFi.Numerics;
using CoDeFi.Solver.Projection;

namespace CoDeFi.Risk.Options;

/// <summary>Carries a payoff trade on several equities along scenarios. Safe to share between threads.</summary>
internal sealed class BasketValuer(Basket basket, ProjectedValue projected) : IPathValuer
{
    public string Currency => basket.Terms.Currency;

    public double Value => basket.Terms.Quantity * projected.Value;

    public void Walk(IScenarios scenarios, IPathRecorder recorder, Workspace scratch)
    {
        var (date, live) = (new ScenarioDate(scenarios, scratch), new LiveScenarios(scenarios.Count));
        var (prices, amounts, flags) = (new double[basket.Factors * scenarios.Count], new double[scenarios.Count], new double[scenarios.Count]);
        if (basket.IsExercisedToday(projected.Value))
        {
            Array.Fill(amounts, Value);
            recorder.Paid(basket.AsOf, amounts);
            return;
        }

        foreach (var (terms, isValued) in WalkStop.List(basket.AsOf, DecisionDates(), false, scenarios, recorder).TakeWhile(_ => live.Count > 0))
        {
            basket.ReadPrices(date.MoveTo(terms.Date), prices);
            if (terms.CanExercise || terms.CanKnockOut)
            {
                Decide(terms.Time, prices, flags, amounts);
                recorder.Paid(terms.Date, ForTheBank(amounts, live, terms.Date));
                live.StopWherePositive(flags);
            }

            if (isValued && live.Count > 0)
            {
                projected.Continuation(terms.Time, prices, amounts);
                recorder.Value(date.Step, ForTheBank(amounts, live, terms.Date));
            }
        }
    }

    /// <summary>An American contract is decided on the days nearest to the dates of its fit.</summary>
    private ContractDate[] DecisionDates()
    {
        var exercises = basket.Terms.Exercise.Style == ExerciseStyle.American
            ? [.. projected.Times.Select(time => basket.AsOf.AddDays((int)Math.Round(time * 365))).Where(day => day > basket.AsOf).Distinct()]
            : basket.Terms.Exercise.Dates;
        return ContractDate.Merge(basket.AsOf, exercises, basket.Terms.KnockOut?.Dates ?? []);
    }

    private void Decide(double time, double[] prices, double[] flags, double[] payments)
    {
        var stops = new bool[flags.Length];
        projected.Decide(time, prices, stops, payments);
        for (int i = 0; i < stops.Length; i++)
        {
            flags[i] = stops[i] ? 1 : 0;
        }
    }

    private double[] ForTheBank(double[] amounts, LiveScenarios live, DateOnly date)
    {
        live.KeepLive(amounts);
        Elementwise.Multiply(amounts, basket.Terms.Quantity, amounts);
        return double.IsFinite(VectorMath.Sum(amounts)) ? amounts : throw basket.Expressions.NotFinite($"in some scenario on {date:yyyy-MM-dd}");
    }
}
