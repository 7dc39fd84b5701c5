using static CoDeFi.Solver.Tests.Projection.Projected;

namespace CoDeFi.Solver.Tests.Projection;

/// <summary>Many-factor problems through the public entry point.</summary>
public sealed class ManyFactorRoutingTests
{
    private static readonly Factor Wide = Stocks(64, 0, 0.1) with { Spot = [1] };
    private static readonly MeshSettings Joint = new() { Method = MeshMethod.Joint, Points = 512, Kind = MeshKind.Sobol };

    /// <summary>E[mean(S)²] after ten years, for uncorrelated driftless stocks that start at 1.</summary>
    private static readonly double MeanSquare = (63 + Math.Exp(0.1)) / 64;

    [Fact]
    public void A_joint_mesh_meets_2144_listed_moments()
    {
        var stocks = Enumerable.Range(1, 64).ToArray();
        var products = stocks.SelectMany(i => stocks[(i - 1)..].Select(j => new Constraint(10, $"S[{i}] * S[{j}]", i == j ? Math.Exp(0.1) : 1)));
        var solution = SolveAnyWay(ProblemOf(0, Wide, 0, European("mean(S) * mean(S)", 10)) with
        {
            Mesh = Joint,
            Constraints = [.. stocks.Select(i => new Constraint(10, $"S[{i}]", 1)), .. products],
        });
        Assert.Equal(2144, solution.Calibration.Constraints.Count(fit => Math.Abs(fit.Fitted - fit.Target) <= 1e-9));
        Assert.Equal(MeanSquare, solution.Contracts[0].MeshValue, 1e-9);
    }

    [Fact]
    public void A_joint_mesh_with_all_moments_prices_a_quadratic_payoff_exactly()
    {
        var problem = ProblemOf(0, Wide, 0, European("mean(S) * mean(S)", 10)) with { Mesh = Joint with { MatchMoments = true } };
        Assert.Equal(MeanSquare, SolveAnyWay(problem).Contracts[0].MeshValue, 1e-9);
    }

    [Fact]
    public void A_quote_on_a_spread_reaches_a_contract_on_the_same_two_of_many_stocks()
    {
        // Margrabe's formula at a correlation of 0.7, where the prior has none.
        var deviation = 0.2 * Math.Sqrt(2 * (1 - 0.7));
        var solution = SolveAnyWay(ProblemOf(0, Stocks(10, 0, 0.2), 0, European("max(S[3] - 1.1 * S[8], 0)", 1)) with
        {
            Constraints = [new Constraint(1, "max(S[3] - S[8], 0)", ManyFactorFormulas.Call(100, 100, deviation))],
        });
        Assert.True(solution.Calibration.Matched);
        AssertCovers(solution.Contracts[0], ManyFactorFormulas.Call(100, 110, deviation), 0.004);
    }

    [Fact]
    public void More_basket_quotes_than_a_projected_mesh_takes_are_refused_and_not_ignored()
    {
        var problem = ProblemOf(0, Wide, 0, European("mean(S)", 1)) with
        {
            Constraints = [.. Enumerable.Range(0, 257).Select(i => new Constraint(1, $"max(mean(S) - {i}, 0)", i == 0 ? 1 : 0))],
        };
        Assert.Equal("constraints", Assert.Throws<InputException>(() => SolveAnyWay(problem)).Problems[0].Place);
    }

    [Fact]
    public void A_European_contract_shares_a_batch_with_its_Bermudan_form_and_with_no_other()
    {
        int Batches(params Contract[] contracts)
        {
            var problem = CheckedProblem.From(ProblemOf(0, Wide, 0, contracts));
            return new SolvePlan(problem, SolvePlan.Calibrate(problem, TestContext.Current.CancellationToken), SurfaceDetail.None, TestContext.Current.CancellationToken).BatchCount;
        }

        Assert.Equal(1, Batches(European("max(S)", 1), Bermudan("max(S)", 1, 4)));
        Assert.Equal(2, Batches(European("max(S)", 2), European("min(S)", 1), Bermudan("max(S)", 1, 4)));
    }

    private static Solution SolveAnyWay(Problem problem) => MeshSolver.Solve(problem, cancellation: TestContext.Current.CancellationToken);
}
