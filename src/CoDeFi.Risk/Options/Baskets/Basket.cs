using System.Collections.Concurrent;
using CoDeFi.Finance;
using CoDeFi.Numerics;
using CoDeFi.Solver;
using CoDeFi.Solver.Laws;
using CoDeFi.Solver.Projection;

namespace CoDeFi.Risk.Options;

/// <summary>
/// A payoff trade on several equities, as a problem for the solver's projected mesh. Where rates move, their state is
/// one more factor, so that paths have the model's joint law of prices and discounting on every date.
/// </summary>
internal sealed class Basket
{
    /// <summary>Today's curves are sampled at this many even times, and on the trade's own dates.</summary>
    private const int CurveSamples = 64;

    /// <summary>Rates that make up less of every equity's variance than this move no value by as much as 0.001%.</summary>
    private const double NegligibleRateShare = 1e-5;

    private readonly CalibratedModel model;
    private readonly string tradeId;
    private readonly Smile?[] smiles;
    private readonly double maturity;

    public Basket(CalibratedModel model, string tradeId, PayoffContract terms, Smile[] calibrated)
    {
        (this.model, this.tradeId, Terms, Expressions) = (model, tradeId, terms, new PayoffExpressions(tradeId, terms));
        maturity = model.Today.Time(terms.LastDate);
        smiles = Array.ConvertAll(terms.Equities, equity => Array.Find(calibrated, smile => smile.Equity == equity));
        RatesMove = terms.Equities.Max(RateShare) > NegligibleRateShare;
    }

    public PayoffContract Terms { get; }

    public PayoffExpressions Expressions { get; }

    public DateOnly AsOf => model.Market.AsOf;

    /// <summary>The columns that <see cref="ReadPrices"/> writes.</summary>
    public int Factors => smiles.Length + (RatesMove ? 1 : 0);

    private bool RatesMove { get; }

    /// <exception cref="InputException">A payment is not finite on some path.</exception>
    public MeshSurfaces Fit(CancellationToken cancellation)
    {
        // The paths follow from the equities alone, so a bought and a sold contract have one value.
        ulong seed = Terms.Equities.Aggregate(0UL, StableHash.Combine);
        try
        {
            var atMaturity = PathsToMaturity();
            var projected = ProjectedValue.Fit(RatesMove ? PathsWithRates() : atMaturity, Contract(), seed, cancellation, atMaturity);
            return new MeshSurfaces([], projected) { Warnings = [.. projected.Warnings.Select(text => new InputProblem("", $"trade '{tradeId}'", text, Severity.Warning))] };
        }
        catch (InputException)
        {
            throw Expressions.NotFinite("on some path");
        }
    }

    /// <summary>Whether an American contract is worth no more than its payoff at today's prices.</summary>
    public bool IsExercisedToday(double value) => Terms.Exercise.Style == ExerciseStyle.American
        && Expressions.Payoff.At(Array.ConvertAll(Terms.Equities, equity => model.Market.Equities[equity].Spot), 0) >= value;

    /// <summary>Writes each equity's prices in turn, then any deflator. One with quotes keeps its scenario's quantile, and takes the calibrated law.</summary>
    public void ReadPrices(ScenarioDate date, Span<double> prices)
    {
        double time = model.Today.Time(date.Date);
        int count = prices.Length / Factors;
        for (int factor = 0; factor < smiles.Length; factor++)
        {
            var column = prices.Slice(factor * count, count);
            var (forward, law) = (model.Today.EquityForward(Terms.Equities[factor], time), LawOf(factor, time));
            Standardise(forward, law.Deviation).Write(date.LogSpot(Driver.Equity(Terms.Equities[factor])), column);
            law.Write(forward, column);
        }

        if (RatesMove)
        {
            var rates = model.Rates(Terms.Currency);
            var logDeflator = new Affine(-rates.Curve.LogDiscount(time), 0) - Affine.LogNumeraire(rates, time, maturity);
            prices[^count..].Fill(1);
            logDeflator.MultiplyByExp(date.RateState(Terms.Currency), 1, prices[^count..]);
        }
    }

    /// <summary>From the log of a lognormal price to a standard normal.</summary>
    private static Affine Standardise(double forward, double deviation) => new((0.5 * deviation) - (Math.Log(forward) / deviation), 1 / deviation);

    private double Variance(string equity, double time) => model.EquityForwardVariance(equity, 0, time) + (MeshContract.LeastVarianceRate * time);

    /// <summary>A negative correlation does not cancel the rate's own variance here, since the two act at different times.</summary>
    private double RateShare(string equity)
    {
        Loading[] spot = [model.SpotLoading(Driver.Equity(equity))], rate = [model.RateLoading(Terms.Currency, Response.Integral, maturity)];
        double fromRates = model.Correlations.Variance(rate, 0, maturity) + (2 * Math.Abs(model.Correlations.Covariance(spot, rate, 0, maturity)));
        return fromRates / (fromRates + model.Correlations.Variance(spot, 0, maturity));
    }

    /// <summary>Constant volatilities and correlations that give the equities their joint law at maturity.</summary>
    private PathModel PathsToMaturity()
    {
        Loading[] Loadings(int factor) => [model.SpotLoading(Driver.Equity(Terms.Equities[factor])), model.RateLoading(Terms.Currency, Response.Integral, maturity)];
        var deviations = Array.ConvertAll(Terms.Equities, equity => Math.Sqrt(Variance(equity, maturity)));
        return Paths(
            Array.ConvertAll(deviations, deviation => deviation / Math.Sqrt(maturity)),
            (first, second) => first == second ? 1 : model.Correlations.Covariance(Loadings(first), Loadings(second), 0, maturity) / (deviations[first] * deviations[second]));
    }

    private PathModel PathsWithRates()
    {
        var (rate, drivers) = (new BasketRate(model, Terms.Currency, maturity), Array.ConvertAll(Terms.Equities, Driver.Equity));
        var volatilities = Array.ConvertAll(Terms.Equities, equity => Math.Sqrt(Math.Pow(model.Market.Equities[equity].Volatility, 2) + MeshContract.LeastVarianceRate));
        return Paths(volatilities, (first, second) => model.Correlation(drivers[first], drivers[second]))
            .WithRate(rate, rate.EarlyVolatility, Array.ConvertAll(drivers, driver => model.Correlation(driver, Driver.Rate(Terms.Currency))));
    }

    private PathModel Paths(double[] volatilities, Func<int, int, double> correlation)
    {
        var dates = Terms.Exercise.Dates.Concat(Terms.KnockOut?.Dates ?? []).Select(model.Today.Time);
        var paths = PathModel.Lognormal(
            Array.ConvertAll(Terms.Equities, equity => model.Market.Equities[equity].Spot),
            volatilities,
            correlation,
            Dates.Merge(dates.Concat(Enumerable.Range(1, CurveSamples).Select(sample => maturity * sample / CurveSamples))),
            (factor, time) => model.Today.EquityForward(Terms.Equities[factor], time),
            model.Today.Curve(Terms.Currency).Discount);
        return smiles.Any(smile => smile is not null) ? paths with { Map = CalibratedPrices(paths) } : paths;
    }

    /// <summary>Gives each equity with quotes its calibrated law, as <see cref="ReadPrices"/> does.</summary>
    private PriceMap CalibratedPrices(PathModel paths)
    {
        var laws = new ConcurrentDictionary<(int Factor, double Time), PriceLaw>();
        return (factor, time, column) =>
        {
            if (time > 0 && smiles[factor] is not null)
            {
                var (forward, law) = (paths.Factors[factor].Spot * paths.Factors[factor].Growth.At(time), laws.GetOrAdd((factor, time), key => LawOf(key.Factor, key.Time)));
                VectorMath.Log(column, column);
                Standardise(forward, law.Deviation).Write(column, column);
                law.Write(forward, column);
            }
        };
    }

    private PriceLaw LawOf(int factor, double time) => new(Math.Sqrt(Variance(Terms.Equities[factor], time)), smiles[factor]?.Ladder.QuantilesAt(time));

    private CheckedContract Contract()
    {
        Dates Listed(DateOnly[] dates) => new(Array.ConvertAll(dates, model.Today.Time));
        var exercise = Terms.Exercise.Style == ExerciseStyle.American ? Dates.Continuous : Listed(Terms.Exercise.Dates[..^1]);
        var knockOut = Expressions.KnockOut is var (when, pay) ? new CheckedKnockOut(when, pay, Listed(Terms.KnockOut!.Dates)) : null;
        return new CheckedContract(0, tradeId, Expressions.Payoff, maturity, exercise, knockOut);
    }

    /// <summary>An equity's law on one date: calibrated if it has quantiles, and else lognormal.</summary>
    private sealed record PriceLaw(double Deviation, QuantileTable? Quantiles)
    {
        /// <summary>Turns standard normals into prices.</summary>
        public void Write(double forward, Span<double> column)
        {
            if (Quantiles is not null)
            {
                Quantiles.At(column, forward, column);
                return;
            }

            Elementwise.Multiply(column, Deviation, column);
            VectorMath.Exp(column, column, Math.Log(forward) - (0.5 * Deviation * Deviation));
        }
    }
}
