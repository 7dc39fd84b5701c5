namespace CoDeFi.Solver.Tests;

public class LibraryTests
{
    /// <summary>Users compile against these, so one that is added or renamed changes the package's contract.</summary>
    [Fact]
    public void The_public_types_are_the_documented_ones()
    {
        const string Documented = "Arbitrage ArbitrageKind Calibration Constraint ConstraintFit Contract ContractValue Diagnostics Factor FactorDelta FactorModel " +
            "InputException InputProblem KnockOut MeshKind MeshMethod MeshSettings MeshSolver Problem ProfilePoint QuantileCurve Schedule Severity " +
            "Solution SolveException SolveOptions SurfaceDetail SurfaceSlice";

        var exported = typeof(MeshSolver).Assembly.ExportedTypes.Concat(typeof(InputException).Assembly.ExportedTypes);

        Assert.Equal(Documented.Split(' '), exported.Select(type => type.Name).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Of_several_failures_the_first_in_order_is_thrown_although_it_comes_last()
    {
        var token = TestContext.Current.CancellationToken;
        using var secondFailed = new ManualResetEventSlim();
        int Fail(int piece)
        {
            try
            {
                Assert.True(piece == 1 || secondFailed.Wait(TimeSpan.FromSeconds(30), token));
                throw new SolveException($"{piece}");
            }
            finally
            {
                secondFailed.Set();
            }
        }

        Assert.Equal("0", Assert.Throws<SolveException>(() => new Workers(2, token).Map(2, Fail)).Message);
    }
}
