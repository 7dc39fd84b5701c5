using CoDeFi.Solver.Transitions;
using static CoDeFi.Solver.Tests.Meshes.Setups;

namespace CoDeFi.Solver.Tests.Meshes;

public class IdentityTests
{
    [Fact]
    public void A_call_less_a_put_is_a_forward_on_the_mesh_at_all_times_and_in_the_best_estimate()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 24; trial++)
        {
            var (rate, yield, strike, maturity) = (random.Between(-0.02, 0.1), random.Between(0, 0.1), random.Between(60, 150), random.Between(0.1, 10));
            var factor = Stock(random.Between(0.05, 0.6), yield: yield, count: 1 + (trial % 3));
            factor = trial % 4 == 0 ? factor with { Model = FactorModel.Normal, Volatility = [25] } : factor;
            var problem = On(factor, rate, European($"max(mean(S) - {strike}, 0)", maturity), European($"max({strike} - mean(S), 0)", maturity));

            var results = (problem with { Correlation = 0.4, ProfileTimes = [maturity / 3] }).WithPoints(48).Solve().Contracts;

            var (call, put) = (results[0], results[1]);
            var forward = (100 * Math.Exp(-yield * maturity)) - (strike * Math.Exp(-rate * maturity));
            Assert.Equal(forward, call.MeshValue - put.MeshValue, 1e-6);
            Assert.Equal(forward, call.Profile[0].ExpectedValue - put.Profile[0].ExpectedValue, 1e-6);
            Assert.Equal(forward, call.Value - put.Value, call.Error + put.Error);
            Assert.Equal(Math.Exp(-yield * maturity), call.Delta[0].Values.Sum() - put.Delta[0].Values.Sum(), 1e-6);
        }
    }

    [Fact]
    public void More_rights_are_worth_more()
    {
        var random = new Random(4);
        for (var trial = 0; trial < 16; trial++)
        {
            var (strike, maturity) = (random.Between(70, 130), random.Between(0.1, 5));
            var payoff = trial % 3 == 0 ? $"max(max(S) - {strike}, 0)" : $"max({strike} - min(S), 0)";
            var stock = Stock(random.Between(0.1, 0.6), yield: random.Between(0, 0.1), count: trial < 14 ? 1 : 2);
            var problem = On(stock, random.Between(-0.01, 0.1), European(payoff, maturity), Bermudan(payoff, maturity, random.Next(2, 13)), American(payoff, maturity));

            var results = problem.WithPoints(64).Solve().Contracts;

            Assert.All(results.Zip(results.Skip(1)), pair => Assert.True(pair.Second.Value >= pair.First.Value - 1e-6, $"{pair.Second} is below {pair.First}"));
            Assert.True(results[1].MeshValue >= results[0].MeshValue - 1e-6);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Exercising_a_call_without_dividends_is_worth_nothing(int count)
    {
        const string Payoff = "max(max(S) - 1, 0)";

        var results = On(Stock(0.1, spot: 1, count: count), 0, European(Payoff, 10), Bermudan(Payoff, 10, 5)).WithPoints(64).Solve().Contracts;

        Assert.Equal(results[0].MeshValue, results[1].MeshValue, 1e-8);
        Assert.Equal(results[0].Value, results[1].Value, 1e-5);
    }

    [Fact]
    public void Stages_sent_as_bytes_give_the_same_bits_as_any_number_of_threads()
    {
        var problem = new Problem
        {
            Rate = 0.03,
            Factors = [Stock(0.2), Stock(0.3, name: "T", count: 2)],
            CorrelationMatrix = [[1, 0.2, 0.3], [0.2, 1, 0.4], [0.3, 0.4, 1]],
            Mesh = new MeshSettings { Points = 40 },
            Constraints = [new Constraint(0.5, "max(S - 100, 0)", 7)],
            Contracts =
            [
                American("max(100 - S, 0)", 1),
                Bermudan("max(T[1] - T[2], 0)", 1, 3),
                European("S - max(T)", 1) with { KnockOut = new KnockOut("S > 120", "1", Schedule.At(0.25, 1)) },
            ],
            ProfileTimes = [0, 0.5],
        };

        var received = CheckedProblem.From(problem);
        var plan = new SolvePlan(received, CalibratedFactors.Read(received, SolvePlan.Calibrate(received, Token).ToBytes()), SurfaceDetail.Full, Token);
        var staged = plan.Assemble([.. Enumerable.Range(0, plan.BatchCount).Select(batch =>
        {
            var solved = plan.TransitionsOf(batch).Select(step => TransitionProblem.Read(step.ToBytes()).Solve(Token).ToBytes());
            return SolutionBytes.Read(plan.Value(batch, [.. solved.Select(bytes => Transition.Read(bytes))], threads: 1, Token).ToBytes());
        })]);

        Assert.Equal(problem.Solve(SurfaceDetail.Full, threads: 3).ToBytes(), staged.ToBytes());
    }

    [Fact]
    public void Asking_for_surfaces_changes_no_value()
    {
        var problem = On(Stock(0.3, count: 2), 0.05, European("max(S)", 1), Bermudan("max(100 - S[2], 0)", 1, 12)).WithPoints(40);

        var (plain, drawn) = (problem.Solve().Contracts, problem.Solve(SurfaceDetail.Sample).Contracts);

        Assert.Equal(plain.Select(one => (one.Value, one.MeshValue, one.Error)), drawn.Select(one => (one.Value, one.MeshValue, one.Error)));
        Assert.All(plain, one => Assert.Empty(one.Surface));
        Assert.All(drawn, one => Assert.InRange(one.Surface.Count, 3, 5));
        var last = drawn[1].Surface[^1];
        Assert.Equal(["S[2]"], last.Coordinates);
        Assert.All(last.Points[0].Zip(last.Values), point => Assert.Equal(Math.Exp(-0.05) * Math.Max(100 - point.First, 0), point.Second, 1e-12));
    }
}
