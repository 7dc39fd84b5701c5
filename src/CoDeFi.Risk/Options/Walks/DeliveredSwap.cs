using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk.Options;

/// <summary>
/// The swap that physical exercise leaves on a scenario, with that scenario's fixings. An earlier exercise enters all that a
/// later one does, so a flow is held wherever exercise came no later than the last one that enters it.
/// </summary>
internal sealed class DeliveredSwap
{
    private readonly SwaptionContract contract;
    private readonly Swaption terms;
    private readonly IScenarios scenarios;
    private readonly Workspace scratch;
    private readonly BondSum bonds = new();
    private readonly Queue<Due> unpaid;
    private readonly Dictionary<int, Column> fixingsByCoupon = [];

    /// <summary>Each scenario's exercise, or infinity.</summary>
    private readonly Column entered;
    private readonly Column amounts, logs;
    private int firstEntered = int.MaxValue;

    public DeliveredSwap(SwaptionContract contract, IScenarios scenarios, Workspace scratch)
    {
        (this.contract, terms, this.scenarios, this.scratch) = (contract, contract.Terms, scenarios, scratch);
        (entered, amounts, logs) = (scratch.Rent().Fill(double.PositiveInfinity), scratch.Rent(), scratch.Rent());
        unpaid = new Queue<Due>(Enumerable.Range(0, terms.Exercises.Length).SelectMany(EnteredLastBy).OrderBy(due => due.Date));
    }

    public void Enter(int exercise, ReadOnlySpan<int> scenariosEntering)
    {
        foreach (int scenario in scenariosEntering)
        {
            (entered.Span[scenario], firstEntered) = (exercise, Math.Min(firstEntered, exercise));
        }
    }

    /// <summary>Records what falls due up to a date. Every exercise up to it must have been entered.</summary>
    public void PayUpTo(DateOnly date, IPathRecorder recorder)
    {
        while (unpaid.TryPeek(out var first) && first.Date <= date)
        {
            bool isHeld = false;
            amounts.Fill(0);
            while (unpaid.TryPeek(out var due) && due.Date == first.Date)
            {
                isHeld |= AddPayment(unpaid.Dequeue());
            }

            if (isHeld)
            {
                recorder.Paid(first.Date, amounts.Span);
            }
        }
    }

    /// <summary>Adds the holder's deflated value of what is paid after a date, by when exercises up to the latest have passed.</summary>
    public void AddValue(ScenarioDate date, int latest, ReadOnlySpan<double> states, Span<double> values)
    {
        double time = contract.AsOf.YearsTo(date.Date);
        for (int exercise = firstEntered; exercise <= latest; exercise++)
        {
            int later = exercise < latest ? exercise + 1 : terms.Exercises.Length;
            bonds.Clear();
            contract.AddSwap(bonds, exercise, later, date.Date);
            if (bonds.IsEmpty)
            {
                continue;
            }

            bonds.Evaluate(contract.Variance(time), states, amounts.Span);
            AddWhereHeld(exercise, amounts.Span, 1, 0, values);
            var coupons = contract.Between(exercise, later).Coupons;
            for (int i = coupons.Start.Value; i < coupons.End.Value; i++)
            {
                if (terms.Coupons[i] is var coupon && coupon.Pay > date.Date && contract.HasStartedToFix(coupon, date.Date))
                {
                    DeflatedGrowth(i, date);
                    AddWhereHeld(exercise, logs.Span, coupon.Notional * coupon.Factor, 0, values);
                }
            }
        }
    }

    private IEnumerable<Due> EnteredLastBy(int exercise)
    {
        var (flows, coupons) = contract.Between(exercise, exercise + 1);
        return terms.Flows[flows].Select(flow => new Due(flow.Pay, exercise, flow.Amount, null))
            .Concat(terms.Coupons[coupons].Select((coupon, i) => new Due(coupon.Pay, exercise, -coupon.Notional, coupons.Start.Value + i)));
    }

    private bool AddPayment(Due due)
    {
        if (due.Exercise < firstEntered)
        {
            return false;
        }

        if (due.Coupon is not { } index)
        {
            AddWhereHeld(due.Exercise, amounts.Span, 0, terms.Position * due.Amount, amounts.Span);
            return true;
        }

        var coupon = terms.Coupons[index];
        LogGrowth(index, coupon.Pay);
        ColumnMath.Exp(logs, 0, logs);
        AddWhereHeld(due.Exercise, logs.Span, terms.Position * coupon.Notional * coupon.Factor, terms.Position * due.Amount, amounts.Span);
        fixingsByCoupon.Remove(index, out var column);
        scratch.Return(ref column);
        return true;
    }

    /// <summary>Writes the deflated value of a coupon's growth, paid on its payment date, over the logs.</summary>
    private void DeflatedGrowth(int index, ScenarioDate date)
    {
        var coupon = terms.Coupons[index];
        double time = contract.AsOf.YearsTo(date.Date);
        var line = Affine.LogBond(contract.Rates, time, contract.AsOf.YearsTo(coupon.Pay)) - contract.LogNumeraire(time);
        if (terms.IsOvernight && date.Date < coupon.End)
        {
            line -= Affine.LogBond(contract.Rates, time, contract.AsOf.YearsTo(coupon.End));
        }

        LogGrowth(index, date.Date);
        VectorMath.AddScaled(date.RateState(terms.Currency), line.Slope, logs.Span);
        ColumnMath.Exp(logs, line.Intercept, logs);
    }

    /// <summary>Writes the log of a coupon's growth, as far as it is known on a date, over the logs.</summary>
    private void LogGrowth(int index, DateOnly date)
    {
        var coupon = terms.Coupons[index];
        if (!fixingsByCoupon.TryGetValue(index, out var fixings))
        {
            fixingsByCoupon[index] = fixings = scratch.Rent();
            Fix(coupon, fixings);
        }

        if (terms.IsOvernight)
        {
            var end = date < coupon.End ? date : coupon.End;
            scenarios.RateIntegral(terms.Currency, end, logs.Span);
            AddShifted(fixings.Span, -1, BankDrift(end) - BankDrift(coupon.Start), logs.Span);
        }
        else
        {
            fixings.Span.CopyTo(logs.Span);
        }
    }

    /// <summary>Writes a term rate's log growth, or the integral of the state up to an overnight rate's start.</summary>
    private void Fix(FloatingCoupon coupon, Column fixings)
    {
        if (terms.IsOvernight)
        {
            scenarios.RateIntegral(terms.Currency, coupon.Start, fixings.Span);
            return;
        }

        Affine LogBond(DateOnly maturity) => Affine.LogBond(contract.Rates, contract.AsOf.YearsTo(coupon.Fixing), contract.AsOf.YearsTo(maturity));
        scenarios.RateState(terms.Currency, coupon.Fixing, logs.Span);
        (LogBond(coupon.Start) - LogBond(coupon.End)).Write(logs.Span, fixings.Span);
    }

    /// <summary>The log of the bank account, less the integral of the state.</summary>
    private double BankDrift(DateOnly date)
    {
        double time = contract.AsOf.YearsTo(date);
        return (0.5 * contract.Rates.Moments(time).IntegralVariance) - contract.Rates.Curve.LogDiscount(time);
    }

    /// <summary>sums += scale × column + shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddShifted(ReadOnlySpan<double> column, double scale, double shift, Span<double> sums)
    {
        var given = VectorMath.AsVectors(column);
        var results = VectorMath.AsVectors(sums);
        for (int i = 0; i < results.Length; i++)
        {
            results[i] += (given[i] * scale) + Vector512.Create(shift);
        }
    }

    /// <summary>The same, only in the scenarios that exercised no later than an exercise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWhereHeld(int exercise, ReadOnlySpan<double> column, double scale, double shift, Span<double> sums)
    {
        var exercises = VectorMath.AsVectors(entered.Span);
        var given = VectorMath.AsVectors(column);
        var results = VectorMath.AsVectors(sums);
        for (int i = 0; i < results.Length; i++)
        {
            results[i] += ((given[i] * scale) + Vector512.Create(shift)) & Vector512.LessThanOrEqual(exercises[i], Vector512.Create((double)exercise));
        }
    }

    /// <summary>A known amount, with a coupon's growth if it has one, and the last exercise that enters it.</summary>
    private sealed record Due(DateOnly Date, int Exercise, double Amount, int? Coupon);
}
