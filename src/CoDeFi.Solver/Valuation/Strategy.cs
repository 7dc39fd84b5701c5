using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Numerics;
using CoDeFi.Solver.Expressions;

namespace CoDeFi.Solver.Valuation;

/// <summary>Room for one contract's step on one slice, shared by all the contracts of a roll.</summary>
/// <param name="Gains">What exercise added to each point's value.</param>
/// <param name="Knocked">The share of each point that is knocked out.</param>
internal sealed record StepScratch(double[] Payoffs, double[] Gains, double[] Knocked, double[] Rebates)
{
    public StepScratch(int size)
        : this(new double[size], new double[size], new double[size], new double[size])
    {
    }
}

/// <summary>One contract's conditions (maturity, exercise, knock-out), applied to its column slice by slice, from the last to the first.</summary>
internal sealed class Strategy
{
    /// <summary>−ζ(½) / √(2π): how far past a barrier a path is on average when first seen there, in standard deviations of a step.</summary>
    private const double Overshoot = 0.5825971579390107;

    private readonly StateGrid grid;
    private readonly double rate;
    private readonly Expression? knockedOut;
    private bool hasPeaks;

    /// <summary>The years of exercise premium that the next slice's gain will stand for.</summary>
    private double owedTime;

    public Strategy(CheckedContract contract, StateGrid grid, double rate)
    {
        (Contract, this.grid, this.rate) = (contract, grid, rate);
        knockedOut = contract.KnockOut is { } terms ? new Expression(new Operation(Operator.NotEqual, terms.When.Root, new Constant(0))) : null;
        LastStep = Dates.FirstFrom(grid.Times, contract.Maturity);
        LastShare = grid.Times[LastStep] - contract.Maturity <= Dates.Tolerance ? 1 : (contract.Maturity - TimeAt(LastStep - 1)) / StepLength(LastStep);
    }

    public CheckedContract Contract { get; }

    public StateGrid Grid => grid;

    /// <summary>The first slice that is not before maturity.</summary>
    public int LastStep { get; }

    /// <summary>A contract that matures between slices is taken to end on the later with this chance, and else on the earlier.</summary>
    public double LastShare { get; }

    /// <summary>Whether the last step applied had exercise, and whether it had knock-out.</summary>
    public (bool Exercise, bool KnockOut) Applied { get; private set; }

    /// <summary>Discounted, and refused unless finite.</summary>
    public void Sample(Expression expression, Slice slice, double reach, double scale, double[] values, Func<int, double>? floor = null)
    {
        slice.Sample(expression, reach, floor, values);
        Elementwise.Multiply(values, scale, values);
        if (!double.IsFinite(VectorMath.Sum(values)))
        {
            var point = Enumerable.Range(0, values.Length).Where(i => !double.IsFinite(values[i])).DefaultIfEmpty(0).MaxBy(i => grid.Weights[i]);
            throw Contract.NotFinite(expression == knockedOut ? Contract.KnockOut!.When : expression, slice.Time, grid.Law.Describe(slice.Levels, point));
        }
    }

    /// <summary>Turns the expectation of the next slice's values into this slice's values. On the last step there is no such expectation.</summary>
    public void Apply(int step, Slice slice, Span<double> values, StepScratch scratch)
    {
        var (isLast, isAmerican, discount) = (step == LastStep, Contract.Exercise.IsContinuous, Math.Exp(-rate * slice.Time));
        hasPeaks |= isLast && isAmerican && (Contract.Payoff.CanJump || (slice as LineSlice)?.HasPeaks(Contract.Payoff) == true);
        Applied = (!isLast && Contract.Exercise.Includes(slice.Time), Contract.KnockOut?.Dates.Includes(slice.Time) == true);
        if (isLast || Applied.Exercise)
        {
            var floor = !isLast && (hasPeaks || Contract.Payoff.CanJump) ? Held(values, discount, scratch) : null;
            Sample(Contract.Payoff, slice, hasPeaks ? Reach(step) : 0, discount, scratch.Payoffs, floor);
        }

        if (isLast)
        {
            scratch.Payoffs.CopyTo(values);
        }
        else if (Applied.Exercise)
        {
            Exercise(values, step == LastStep - 1 ? LastShare : 1, scratch);
        }

        if (Applied.KnockOut)
        {
            Sample(knockedOut!, slice, Contract.KnockOut!.Dates.IsContinuous ? Reach(step) : 0, 1, scratch.Knocked);
            Sample(Contract.KnockOut.Pay, slice, 0, discount, scratch.Rebates);
            KnockOut(values, isAmerican, scratch);
        }
    }

    /// <summary>
    /// An American's premium accrues at all times. Exercising on dates counts it by the rectangle rule, with an error of the order of the step;
    /// adding half a step of it to the values that are about to be rolled back makes that the trapezoid rule, and removes that order.
    /// </summary>
    public void PrepareToRoll(int step, Span<double> values, StepScratch scratch)
    {
        var carries = Contract.Exercise.IsContinuous && Applied is (true, false) && !hasPeaks;
        if (carries)
        {
            VectorMath.AddScaled(scratch.Gains, StepLength(step) / 2 / owedTime, values);
        }

        owedTime = StepLength(step) * (carries ? 0.5 : step == LastStep ? LastShare : 1);
    }

    /// <summary>The undiscounted value of holding on, by point. The gains are free to keep it until exercise writes them.</summary>
    private static Func<int, double> Held(ReadOnlySpan<double> values, double discount, StepScratch scratch)
    {
        values.CopyTo(scratch.Gains);
        return point => scratch.Gains[point] / discount;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Exercise(Span<double> values, double share, StepScratch scratch)
    {
        var lanes = VectorMath.AsVectors(values);
        var payoffs = VectorMath.AsVectors(scratch.Payoffs.AsSpan());
        var gains = VectorMath.AsVectors(scratch.Gains.AsSpan());
        for (var i = 0; i < lanes.Length; i++)
        {
            var gain = (payoffs[i] - lanes[i]) * share;
            gains[i] = Vector512.MaxNative(gain, Vector512<double>.Zero);
            lanes[i] = payoffs[i] + (gains[i] - gain);
        }

        for (var i = lanes.Length * VectorMath.Lanes; i < values.Length; i++)
        {
            var gain = (scratch.Payoffs[i] - values[i]) * share;
            scratch.Gains[i] = Math.Max(gain, 0);
            values[i] = scratch.Payoffs[i] + (scratch.Gains[i] - gain);
        }
    }

    /// <summary>The holder of an American sees the knock-out coming, and can exercise a moment before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void KnockOut(Span<double> values, bool isAmerican, StepScratch scratch)
    {
        var (knocked, rebates, payoffs) = (scratch.Knocked, scratch.Rebates, scratch.Payoffs);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] += knocked[i] * ((isAmerican ? Math.Max(rebates[i], payoffs[i]) : rebates[i]) - values[i]);
        }
    }

    private double TimeAt(int step) => step < 0 ? 0 : grid.Times[step];

    private double StepLength(int step) => TimeAt(step) - TimeAt(step - 1);

    /// <summary>A slice watches for half of the step before it and half of the one after.</summary>
    private double Reach(int step)
    {
        var before = step == 0 ? 1 : 1 - grid.Law.VarianceRatio(TimeAt(step - 1), TimeAt(step));
        var after = step == LastStep ? before : (1 / grid.Law.VarianceRatio(TimeAt(step), TimeAt(step + 1))) - 1;
        return Overshoot * Math.Sqrt((before + after) / 2);
    }
}
