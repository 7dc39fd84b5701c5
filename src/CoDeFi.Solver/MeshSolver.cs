using CoDeFi.Solver.Transitions;

namespace CoDeFi.Solver;

/// <summary>Values contracts by the CoDeFi method, in this process.</summary>
/// <example>
/// <code>
/// var solution = MeshSolver.Solve(new Problem
/// {
///     Rate = 0.06,
///     Factors = [new Factor { Name = "S", Spot = [36], Volatility = [0.2] }],
///     Contracts = [new Contract("put", "max(40 - S, 0)", Maturity: 1) { Exercise = Schedule.American }],
/// });
/// </code>
/// </example>
public static class MeshSolver
{
    /// <summary>Calibrates the problem's model and values its contracts. Equal problems give equal results, on any number of threads.</summary>
    /// <exception cref="InputException">The problem is malformed or past a limit, or a payoff is not finite where the model goes.</exception>
    /// <exception cref="SolveException">A numerical step did not converge.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Solution Solve(Problem problem, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new SolveOptions();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        var checkedProblem = CheckedProblem.From(problem);
        var plan = new SolvePlan(checkedProblem, SolvePlan.Calibrate(checkedProblem, cancellation), options.Surface, cancellation);
        var workers = new Workers(options.Threads, cancellation);
        var needed = workers.Map(plan.BatchCount, plan.TransitionsOf);
        TransitionProblem[] distinct = [.. needed.SelectMany(steps => steps).DistinctBy(step => step.Key)];

        // Transitions and batches each count as half of the work.
        var (solvedCount, valuedCount) = (0, 0);
        T Reported<T>(T result, ref int count)
        {
            Interlocked.Increment(ref count);
            options.Progress?.Report(((solvedCount + 1.0) / (distinct.Length + 1) / 2) + (valuedCount / 2.0 / Math.Max(1, plan.BatchCount)));
            return result;
        }

        var solved = workers.Map(distinct.Length, index => Reported(distinct[index].Solve(cancellation), ref solvedCount)).ToDictionary(transition => transition.Problem.Key);
        var threadsEach = Math.Max(1, options.Threads / Math.Max(1, Enumerable.Range(0, plan.BatchCount).Count(plan.IsParallel)));
        return plan.Assemble(workers.Map(
            plan.BatchCount,
            batch => Reported(plan.Value(batch, [.. needed[batch].Select(step => solved[step.Key])], threadsEach, cancellation), ref valuedCount)));
    }
}
