using CoDeFi.Finance;

namespace CoDeFi.Risk;

/// <summary>The joint scenarios of some factors. Safe to share between threads if nobody else uses its workspace.</summary>
internal sealed class ScenarioSet : IScenarios
{
    private readonly Dictionary<string, CurrencyScenarios> currencies = [];
    private readonly Dictionary<string, EquityPaths> equities = [];
    private readonly Dictionary<(string Currency, int Step), Column> logExchangeRates = [];
    private readonly Lock lazyColumns = new();

    public ScenarioSet(CalibratedModel model, FactorSet factors, RandomSource random)
    {
        (Model, Random) = (model, random);
        var (keys, names) = (new DynamicsKeys(model), factors.Currencies);
        string[] pathKeys = Array.ConvertAll(names, keys.Extend);
        var shocks = new CurrencyShocks[names.Length];
        Shock? last = null;
        for (int i = 0; i < names.Length; last = shocks[i++].Last)
        {
            shocks[i] = random.Cached("shocks of " + pathKeys[i], ShockBytes(i), () => new CurrencyShocks(model, names[i], last, Grid));
        }

        random.SlotCount = last!.SlotCount + factors.Equities.Length;
        foreach (var (index, name) in names.Index())
        {
            var paths = random.Cached(
                index, names.Length, i => (pathKeys[i], CurrencyPaths.ColumnsPerStep * random.PathBytes), i => new CurrencyPaths(model, names[i], shocks[i], random));
            var table = random.Cached(keys.OfRates(name), (long)RateTable.BytesPerDay * Grid.Days[^1], () => new RateTable(model.Rates(name), Grid));
            currencies[name] = new CurrencyScenarios(model, name, paths, table, random);
        }

        foreach (string name in factors.Equities)
        {
            equities[name] = new EquityPaths(model, name, currencies[model.Market.Equities[name].Currency].Paths, last, random);
            last = equities[name].Shock;
        }

        Base = currencies[factors.Currencies[0]];
    }

    public CalibratedModel Model { get; }

    public RandomSource Random { get; }

    public TimeGrid Grid => Random.Grid;

    public CurrencyScenarios Base { get; }

    public int Count => Random.Sampling.Count;

    public ReadOnlySpan<DateOnly> Dates => Grid.Dates;

    public NoisePool Noise => Random.Noise;

    public CurrencyScenarios Currency(string name) => currencies[name];

    /// <summary>How bonds and forwards repriced before calibration, up to a step; for equities, as far as they have been read.</summary>
    public MartingaleTest Repricing(int lastStep)
    {
        double Worst(CurrencyScenarios currency) => currency.Paths.DensityErrors.Take(lastStep + 1).Max();
        return new MartingaleTest(
            Worst(Base),
            currencies.Values.Where(currency => currency != Base).Select(Worst).DefaultIfEmpty().Max(),
            equities.Values.Select(equity => equity.ForwardError).DefaultIfEmpty().Max(),
            0,
            0);
    }

    public void RateState(string currency, DateOnly date, Span<double> destination) => currencies[currency].State(Grid.DayOf(date), 0, 1, destination[..Count]);

    public void RateStateBesideSpots(string currency, DateOnly date, Span<double> destination)
    {
        var (paths, day) = (currencies[currency].Paths, Grid.DayOf(date));
        var (step, share) = Grid.Place(day);
        List<Weighted> terms = [new(paths.State[step], 1 - share), new(paths.State[step + 1], share)];
        paths.Shocks.State.AddBridge(day, Noise, terms);
        ColumnMath.Combine(0, [.. terms], destination[..Count]);
    }

    public void RateIntegral(string currency, DateOnly date, Span<double> destination) =>
        currencies[currency].LogAccount(Grid.DayOf(date), -0.5 * currencies[currency].Table.Moments(Grid.DayOf(date)).IntegralVariance, destination[..Count]);

    public ReadOnlySpan<double> LogSpot(Driver asset, int step) => LogSpotColumn(asset, step).Span;

    public void LogSpot(Driver asset, DateOnly date, Span<double> destination)
    {
        int day = Grid.DayOf(date);
        if (Grid.Days[Grid.StepFrom(day)] == day || asset == Driver.Fx(Base.Name))
        {
            LogSpot(asset, Grid.StepFrom(day)).CopyTo(destination);
            return;
        }

        var (step, share) = Grid.Place(day);
        List<Weighted> terms = [new(LogSpotColumn(asset, step), 1 - share), new(LogSpotColumn(asset, step + 1), share)];
        (asset.Kind == DriverKind.Equity ? equities[asset.Name].Shock : currencies[asset.Name].Paths.Shocks.Last).AddBridge(day, Noise, terms);
        double bend = LogForward(asset, date) - ((1 - share) * LogForward(asset, Grid.Dates[step])) - (share * LogForward(asset, Grid.Dates[step + 1]));
        ColumnMath.Combine(bend, [.. terms], destination[..Count]);
    }

    public Column LogSpotColumn(Driver asset, int step)
    {
        lock (lazyColumns)
        {
            return asset.Kind == DriverKind.Equity
                ? equities[asset.Name].LogSpot(step)
                : logExchangeRates.GetValueOrDefault((asset.Name, step)) ?? (logExchangeRates[(asset.Name, step)] = LogExchangeRate(asset, step));
        }
    }

    /// <summary>Three rows of the Cholesky factor on every step.</summary>
    private long ShockBytes(int currenciesBefore) => 3L * sizeof(double) * 3 * (currenciesBefore + 1) * Grid.Days.Length;

    private double LogForward(Driver asset, DateOnly date) =>
        Math.Log(asset.Kind == DriverKind.Equity ? Model.Today.EquityForward(asset.Name, date) : Model.Today.FxForward(asset.Name, Base.Name, date));

    private Column LogExchangeRate(Driver asset, int step)
    {
        var column = Random.Workspace.Rent();
        ColumnMath.LogRatio(LogForward(asset, Grid.Dates[step]), currencies[asset.Name].Paths.Density[step], Base.Paths.Density[step], column);
        return column;
    }
}
