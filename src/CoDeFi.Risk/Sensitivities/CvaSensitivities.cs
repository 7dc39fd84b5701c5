using System.Collections.Concurrent;
using CoDeFi.Finance;
using CoDeFi.Risk.Options;

namespace CoDeFi.Risk.Sensitivities;

/// <summary>
/// CVA deltas and vegas, by valuing a netting set again on each shifted market with the same random numbers. One instance
/// serves a run on one machine and is safe to share between threads.
/// </summary>
internal sealed class CvaSensitivities(RiskContext context)
{
    /// <summary>About this many trade valuations make a batch, so that a huge set's shifts spread over machines.</summary>
    private const int TradesPerBatch = 5000;

    private const int MostModelsKept = 512;

    private readonly ConcurrentDictionary<RiskFactor, RiskContext> contexts = new();
    private readonly LocalMeshes meshes = new();

    /// <summary>The factors that the set's exposure depends on, in independent batches. None if nothing is left to pay.</summary>
    public static RiskFactor[][] Batches(NettingSetPlan plan) =>
        plan.Trades.All(trade => trade.IsMatured) ? [] : [.. Factors(plan.Factors).Chunk(Math.Max(1, TradesPerBatch / plan.Trades.Count))];

    /// <summary>The set's CVA under each shift of one batch.</summary>
    public double[] ShiftedCva(NettingSetPlan plan, IReadOnlyList<RiskFactor> batch, CancellationToken cancellation)
    {
        var valuers = new ShiftedValuers(plan, meshes);
        return
        [
            .. batch.Select(factor =>
            {
                var market = ContextFor(factor);
                var trades = factor.IsRateDelta ? Refixed(plan.Trades, market.Model.Today) : plan.Trades;
                var shifted = new NettingSetPlan(market, plan.Set, trades, plan.Factors);
                return RiskStages.Cva(shifted, valuers.Under(factor, shifted.Context.Model, cancellation), cancellation);
            }),
        ];
    }

    /// <summary>All of a set's sensitivities, from its plain result and the shifted CVAs of its batches, in their order.</summary>
    public CvaSensitivity[] Combine(NettingSetResult result, IEnumerable<RiskFactor[]> batches, IEnumerable<double[]> shiftedCva)
    {
        var exposure = result.Exposure ?? throw new ArgumentException("Sensitivities need the set's exposure.", nameof(result));
        double[] cvas = [.. shiftedCva.SelectMany(batch => batch)];

        // Each rate tenor is shifted on top of the one before it. The deltas then add up to the parallel one even where CVA
        // is not linear over a basis point, as near a threshold or where a scenario's exercise flips.
        double Before(RiskFactor factor, int place) =>
            factor.IsRateDelta && factor.Tenor != TenorLadder.Rates.Names[0] ? cvas[place - 1] : exposure.Xva.Cva;
        return
        [
            .. batches.SelectMany(batch => batch).Select((factor, place) => new CvaSensitivity(factor, (cvas[place] - Before(factor, place)) / factor.Shift)),
            .. SpreadDeltas.OfCva(context.Model.Today, result.Counterparty, exposure.Profile),
        ];
    }

    // A rate that fixes today and is not listed comes from the curve, so it moves with it, as does an exercise that is due today.
    private static IEnumerable<ResolvedTrade> Refixed(IEnumerable<ResolvedTrade> trades, MarketToday shifted)
    {
        var resolver = new TradeResolver(shifted);
        return trades.Select(trade => trade.CurveDependentTerms is { } terms ? resolver.Resolve(terms) : trade);
    }

    private RiskContext ContextFor(RiskFactor factor)
    {
        if (contexts.Count > MostModelsKept)
        {
            contexts.Clear();
        }

        return contexts.GetOrAdd(factor, _ => context.WithModel(CalibratedModel.Calibrate(ShiftedMarkets.Of(context.Model.Today, factor))));
    }

    private static IEnumerable<RiskFactor> Factors(FactorSet factors)
    {
        static RiskFactor[] Both(RiskClass riskClass, string name) => [new(riskClass, Greek.Delta, name), new(riskClass, Greek.Vega, name)];
        var rates = factors.Currencies.SelectMany(currency => TenorLadder.Rates.Names
            .Select(tenor => new RiskFactor(RiskClass.InterestRate, Greek.Delta, currency, tenor))
            .Append(new RiskFactor(RiskClass.InterestRate, Greek.Vega, currency)));
        return rates
            .Concat(factors.Currencies.Skip(1).SelectMany(currency => Both(RiskClass.Fx, currency)))
            .Concat(factors.Equities.SelectMany(equity => Both(RiskClass.Equity, equity)));
    }
}
