using System.Collections.Concurrent;
using CoDeFi.Finance;

namespace CoDeFi.Risk;

/// <summary>
/// What the netting sets of one run share on one machine: the model, the settings and a bounded cache of scenarios,
/// which saves time and never changes a result. Safe to share between threads.
/// </summary>
internal sealed class RiskContext
{
    public const long DefaultCacheBytes = 1L << 30;

    /// <summary>The most that one netting set's scenarios and values may take.</summary>
    private const long LargestSetBytes = 8L << 30;

    private readonly ScenarioCache cache;
    private readonly ConcurrentStack<Workspace> idleWorkspaces;
    private readonly Sampling sampling;
    private readonly Lazy<ScenarioSet> horizon;

    /// <param name="isPseudoRandom">Plain Monte Carlo, to measure the default sampling against.</param>
    public RiskContext(CalibratedModel model, RunSettings settings, long cacheBytes = DefaultCacheBytes, bool isPseudoRandom = false)
        : this(model, settings, new ScenarioCache(cacheBytes), new ConcurrentStack<Workspace>(), isPseudoRandom)
    {
    }

    private RiskContext(CalibratedModel model, RunSettings settings, ScenarioCache cache, ConcurrentStack<Workspace> idleWorkspaces, bool isPseudoRandom)
    {
        (Model, Settings, this.cache, this.idleWorkspaces) = (model, settings, cache, idleWorkspaces);
        sampling = new Sampling(ScenarioCount, Sampling.ExposureGroups, (ulong)settings.Seed, isPseudoRandom);
        HorizonPoint = new ValuationPoints(new TimeGrid(model.Today.AsOf, [TailRisk.HorizonDays], 0), [new ValuationPoint(1, TailRisk.HorizonDays, 0)]);
        horizon = new Lazy<ScenarioSet>(() => new ScenarioSet(
            model,
            FactorSet.All(model.Market, HorizonPoint.Grid.Dates[1]),
            new RandomSource(HorizonPoint.Grid, sampling with { Groups = 1 }, cache, new Workspace(ScenarioCount))));
    }

    public CalibratedModel Model { get; }

    public RunSettings Settings { get; }

    /// <summary>The number asked for, rounded up so that it divides into equal groups of whole vectors.</summary>
    public int ScenarioCount => (Settings.Scenarios + Sampling.Granularity - 1) / Sampling.Granularity * Sampling.Granularity;

    public bool WantsExposure => Settings.NeedsExposure;

    public bool WantsVar => Settings.Measures.HasFlag(Measures.Var);

    /// <summary>The VaR horizon, with everything paid until then.</summary>
    public ValuationPoints HorizonPoint { get; }

    /// <summary>Every factor of the market up to the VaR horizon: the scenarios that all netting sets share.</summary>
    public ScenarioSet HorizonScenarios => horizon.Value;

    /// <summary>The same run on a shifted or stressed model, with the same random numbers and the same cache.</summary>
    public RiskContext WithModel(CalibratedModel model) => new(model, Settings, cache, idleWorkspaces, sampling.IsPseudoRandom);

    public Workspace RentWorkspace() => idleWorkspaces.TryPop(out var idle) ? idle : new Workspace(ScenarioCount, idleWorkspaces);

    /// <param name="dates">Ascending. Within a run, their number tells one list from another.</param>
    public TimeGrid Grid(IEnumerable<DateOnly> dates, int marginDays)
    {
        var today = Model.Today.AsOf;
        int[] days = [.. dates.Select(date => date.DayNumber - today.DayNumber)];
        return cache.Get((today, days.Length, marginDays), sizeof(int) * (long)days[^1], () => new TimeGrid(today, days, marginDays));
    }

    public ScenarioSet Scenarios(TimeGrid grid, FactorSet factors, Workspace workspace) => Oversize(grid, factors) is { } problem
        ? throw new InputException([problem])
        : workspace.InUse = new ScenarioSet(Model, factors, new RandomSource(grid, sampling, cache, workspace));

    /// <summary>Why these scenarios cannot be held; null if they can.</summary>
    public InputProblem? Oversize(TimeGrid grid, FactorSet factors)
    {
        long bytes = (long)sizeof(double) * ScenarioCount * grid.Days.Length * (1 + ((CurrencyPaths.ColumnsPerStep + 2) * factors.Currencies.Length) + factors.Equities.Length);
        return bytes <= LargestSetBytes
            ? null
            : new InputProblem(
                Settings.File,
                "scenarios",
                $"{ScenarioCount} scenarios on {grid.LastStep} steps of {factors.Currencies.Length} currencies and {factors.Equities.Length} equities need {bytes >> 30} GB "
                + $"for one netting set, and the limit is {LargestSetBytes >> 30} GB; ask for fewer scenarios or dates",
                Severity.Error);
    }
}
