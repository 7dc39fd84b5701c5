using CoDeFi.Finance;
using CoDeFi.Solver.Projection;

namespace CoDeFi.Risk.Options;

/// <summary>
/// A Hull-White rate on a basket's paths. The state z is what the shocks so far will leave of x at maturity, so it has no drift.
/// The bond's log and z weigh a step's shocks almost alike: taking them as one errs by under 0.1% of the rate's effect on 24 steps.
/// </summary>
internal sealed class BasketRate(CalibratedModel model, string currency, double maturity) : IPathRate
{
    private readonly HullWhite rates = model.Rates(currency);

    /// <summary>That of z today, if the rate had its average volatility.</summary>
    public double EarlyVolatility => Math.Sqrt(rates.Moments(maturity).StateVariance / maturity) * Decay(0);

    public (double State, double Bond) Deviations(double start, double end) =>
        (Math.Sqrt(rates.Moments(start, end).StateVariance) * Decay(end), Math.Sqrt(model.Correlations.Variance([model.RateLoading(currency, Response.Integral, maturity)], start, end)));

    public (double Intercept, double Slope) LogDeflator(double time)
    {
        var inState = Affine.LogMartingale(rates.B(time, maturity), rates.Moments(time).StateVariance);
        return (inState.Intercept, inState.Slope / Decay(time));
    }

    private double Decay(double time) => Math.Exp(-rates.MeanReversion * (maturity - time));
}
