using CoDeFi.Solver.Expressions;

namespace CoDeFi.Solver;

/// <summary>A contract with its expressions parsed and its dates listed.</summary>
/// <param name="Index">Its place in the problem's list.</param>
/// <param name="Exercise">Dates before maturity only, since the payoff is paid at maturity whatever its sign.</param>
internal sealed record CheckedContract(int Index, string Id, Expression Payoff, double Maturity, Dates Exercise, CheckedKnockOut? KnockOut)
{
    public bool IsEuropean => Exercise.IsEmpty && KnockOut is null;

    /// <summary>Whether anything can happen at every moment.</summary>
    public bool IsContinuous => Exercise.IsContinuous || KnockOut?.Dates.IsContinuous == true;

    public IEnumerable<Expression> Expressions => KnockOut is null ? [Payoff] : [Payoff, KnockOut.When, KnockOut.Pay];

    /// <summary>The assets that it reads, ascending.</summary>
    public int[] Assets => KnockOut is null ? Payoff.Columns : [.. Expressions.SelectMany(expression => expression.Columns).Distinct().Order()];

    /// <summary>What it pays if it lives to maturity.</summary>
    public Expression FinalPayoff => KnockOut?.Dates.Includes(Maturity) == true ? KnockOut.Instead(Payoff) : Payoff;

    /// <summary>The listed exercise and knock-out dates, in no order and possibly twice.</summary>
    public IEnumerable<double> EventTimes => Exercise.Times.Concat(KnockOut?.Dates.Times ?? []);

    /// <summary>A profile counts what is due on its date. But an American's exercise on a date stands for that of the whole step before it.</summary>
    public bool ExerciseIsPast(double time) => Exercise.IsContinuous && time < Maturity - Dates.Tolerance && KnockOut?.Dates.Includes(time) != true;

    public bool HasSurface(SurfaceDetail detail) => detail == SurfaceDetail.Full || (detail == SurfaceDetail.Sample && Index < SolveOptions.SampledContracts);

    public CheckedContract Substitute(Func<Variable, Node> replace) => this with
    {
        Payoff = Payoff.Substitute(replace),
        KnockOut = KnockOut is null ? null : KnockOut with { When = KnockOut.When.Substitute(replace), Pay = KnockOut.Pay.Substitute(replace) },
    };

    /// <summary>The refusal to throw when one of its expressions gives NaN or infinity at a point that the model reaches.</summary>
    public InputException NotFinite(Expression expression, double time, string point) => new(
        "",
        $"contracts[{Index}].{(expression == KnockOut?.When ? "knock_out.when" : expression == KnockOut?.Pay ? "knock_out.pay" : "payoff")}",
        $"contract '{Id}' has no finite value at t = {time:G6}{(point.Length > 0 ? ", " : "")}{point}; guard any log, root or division with if(…)");
}

internal sealed record CheckedKnockOut(Expression When, Expression Pay, Dates Dates)
{
    /// <summary>The rebate where the condition holds, and the payoff elsewhere.</summary>
    public Expression Instead(Expression payoff) => new(new Operation(Operator.If, When.Root, Pay.Root, payoff.Root));
}

/// <summary>Listed times, ascending and possibly starting today; or every moment, with none listed.</summary>
internal sealed record Dates(double[] Times, bool IsContinuous = false)
{
    /// <summary>Times closer than this many years are one date, so that 0.3 and 3 × 0.1 meet.</summary>
    public const double Tolerance = 1e-9;

    public static Dates None { get; } = new([]);

    public static Dates Continuous { get; } = new([], true);

    public bool IsEmpty => !IsContinuous && Times.Length == 0;

    /// <summary>Sorts times and keeps the first of any that are one date.</summary>
    public static double[] Merge(IEnumerable<double> times)
    {
        List<double> merged = [];
        foreach (var time in times.Distinct().Order())
        {
            if (merged.Count == 0 || time - merged[^1] > Tolerance)
            {
                merged.Add(time);
            }
        }

        return [.. merged];
    }

    /// <summary>The place of the first of some ascending times that is not before a date.</summary>
    public static int FirstFrom(double[] times, double time) => Array.BinarySearch(times, time - Tolerance) is var found && found < 0 ? ~found : found;

    /// <summary>The place of a date among ascending times, or −1.</summary>
    public static int IndexOf(double[] times, double time) => FirstFrom(times, time) is var index && index < times.Length && times[index] <= time + Tolerance ? index : -1;

    public bool Includes(double time) => IsContinuous || IndexOf(Times, time) >= 0;
}
