using static CoDeFi.Solver.Tests.Meshes.Setups;

namespace CoDeFi.Solver.Tests.Meshes;

public class RefusalTests
{
    private static readonly Contract Call = European("max(max(S) - 100, 0)", 1);
    private static readonly Problem Good = On(Stock(0.2, count: 3), 0.05, Call);

    private static readonly Dictionary<string, (string Place, Problem Problem)> Bad = new()
    {
        ["limit on points"] = ("mesh.points", Good.WithPoints(50_000_000)),
        ["from 1 to 1000"] = ("factors[0].count", Good with { Factors = [Stock(0.2, count: int.MaxValue)] }),
        ["limit on dates"] = ("contracts[0].exercise", With(Call with { Exercise = Schedule.Evenly(int.MaxValue) })),
        ["distinct dates"] = ("contracts[10].exercise", With([.. Enumerable.Range(1, 99).Select(k => Bermudan("S[1]", Math.Sqrt(k + 0.5), 2000))])),
        ["numbers in all meshes"] = ("contracts", With(Bermudan("max(S)", 1, 2000)).WithPoints(4096)),
        ["depth"] = ("contracts[0].payoff", With(Call with { Payoff = new string('(', 5000) })),
        ["'Spot'"] = ("contracts[0].payoff", With(Call with { Payoff = "max(Spot - 100, 0)" })),
        ["least possible is -0.5"] = ("correlation", Good with { Correlation = -0.9 }),
        ["semi-definite"] = ("correlation", Good with { CorrelationMatrix = [[1, 0.9, 0.9], [0.9, 1, 0], [0.9, 0, 1]] }),
        ["mirror"] = ("correlation[1][0]", Good with { CorrelationMatrix = [[1, 0.5, 0], [0.4, 1, 0], [0, 0, 1]] }),
        ["20% as 0.2"] = ("factors[0].volatility", Good with { Factors = [Stock(20)] }),
        ["volatility × √time"] = ("factors[0].volatility", On(Stock(3), 0, Call with { Maturity = 4 })),
        ["count is 3"] = ("factors[0].spot", Good with { Factors = [Stock(0.2, count: 3) with { Spot = [1, 2] }] }),
        ["NaN"] = ("rate", Good with { Rate = double.NaN }),
        ["two contracts"] = ("contracts[1].id", With(Call, Call)),
        ["but is 1.5"] = ("contracts[0].exercise[1]", With(Call with { Exercise = Schedule.At(0.5, 1.5) })),
        ["no volatility"] = ("constraints[0]", On(Stock(0), 0, Call) with { Constraints = [new Constraint(1, "max(S - 100, 0)", 5)] }),
        ["no finite value at t = 1, S[2] ="] = ("contracts[0].payoff", With(Call with { Payoff = "max(log(S[2] - 50), 0)" })),
        ["no finite value at t = 0.5"] = ("contracts[0].knock_out.when", With(Call with { KnockOut = new KnockOut("sqrt(S[1] - S[2]) > 3", "0", Schedule.At(0.5)) }).WithPoints(16)),
        ["no finite value at S[1] ="] = ("constraints[0].payoff", Good with { Constraints = [new Constraint(1, "sqrt(S[1] - 90)", 3)] }),
    };

    public static TheoryData<string> Causes => [.. Bad.Keys];

    [Theory]
    [MemberData(nameof(Causes))]
    public void Bad_input_is_refused_with_its_place_and_cause(string cause)
    {
        var refusal = Assert.Throws<InputException>(() => Bad[cause].Problem.Solve());

        Assert.Equal(Bad[cause].Place, refusal.Problems[0].Place);
        Assert.Contains(cause, refusal.Problems[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void One_refusal_lists_every_fault()
    {
        var problem = With(Call with { Payoff = "S[4]", Maturity = -1 }) with { Rate = 5, Correlation = 2 };

        var places = Assert.Throws<InputException>(() => problem.Solve()).Problems.Select(found => found.Place);

        Assert.Equal(["rate", "correlation", "contracts[0].payoff", "contracts[0].maturity"], places);
    }

    [Fact]
    public void A_problem_past_a_limit_takes_no_memory()
    {
        var problem = Good.WithPoints(int.MaxValue) with { Factors = [Stock(0.2, count: int.MaxValue)] };
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Throws<InputException>(() => problem.Solve());

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200_000);
    }

    [Fact]
    public void Cancelling_stops_a_solve()
    {
        using var source = new CancellationTokenSource();
        var options = new SolveOptions { Progress = new Canceller(source), Threads = 2 };

        Assert.ThrowsAny<OperationCanceledException>(() => MeshSolver.Solve(With(Bermudan("S[1]", 1, 50)).WithPoints(32), options, source.Token));
    }

    [Fact]
    public void Cancelling_stops_the_search_for_a_joint_point_set()
    {
        var problem = CheckedProblem.From(On(Stock(0.2, count: 2), 0, Bermudan("max(S)", 1, 2)));
        var plan = new SolvePlan(problem, SolvePlan.Calibrate(problem, Token), SurfaceDetail.None, new CancellationToken(canceled: true));

        Assert.Throws<OperationCanceledException>(() => plan.TransitionsOf(0));
    }

    private static Problem With(params Contract[] contracts) => Good with { Contracts = contracts };

    private sealed class Canceller(CancellationTokenSource source) : IProgress<double>
    {
        public void Report(double value) => source.Cancel();
    }
}
