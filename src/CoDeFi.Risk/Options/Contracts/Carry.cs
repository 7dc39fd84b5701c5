using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk.Options;

/// <summary>How the log of a bond to the anchor falls with the state, and with the residual.</summary>
internal readonly record struct BondResponse(double ToState, double ToResidual);

/// <summary>
/// The rates that lie between a spot and its forward to an anchor: the domestic one and, for a currency, the foreign one.
/// Each Hull-White state is regressed on the forward's state. What that leaves of their difference is a second factor, the
/// residual, scaled to a standard normal. For an equity the two factors are the whole model.
/// </summary>
internal sealed class Carry
{
    /// <summary>A residual with a smaller variance than this, a hundredth of a basis point squared, is none.</summary>
    private const double LeastVariance = 1e-12;

    private readonly Leg[] legs;
    private readonly Polyline variance;
    private readonly double anchor;

    /// <param name="currencies">The domestic currency, then any foreign one.</param>
    /// <param name="forward">The loadings of the forward's state.</param>
    /// <param name="variance">That state's variance, from today to the anchor.</param>
    public Carry(CalibratedModel model, string[] currencies, Loading[] forward, Polyline variance)
    {
        var times = variance.From;
        (this.variance, anchor) = (variance, times[^1]);
        legs = [.. currencies.Select((currency, i) => new Leg(currency, model.Rates(currency), i == 0 ? 1 : -1, new(times, new double[times.Length]), new(times, new double[times.Length])))];
        for (int knot = 1; knot < times.Length; knot++)
        {
            Tabulate(model, forward, knot);
        }

        foreach (var leg in legs)
        {
            leg.Slope.To[0] = leg.Slope.To[1];
        }
    }

    public bool HasResidual => ResidualDeviation(anchor) > Math.Sqrt(LeastVariance);

    public BondResponse Domestic(double time) => ResponseOf(legs[0], time);

    public BondResponse Foreign(double time) => legs.Length > 1 ? ResponseOf(legs[1], time) : default;

    /// <summary>The correlation between the residuals at two times.</summary>
    public double Persistence(double earlier, double later) =>
        earlier == 0 ? 0 : Math.Min(1, ResidualDeviation(earlier) / ResidualDeviation(later) * Decay(earlier, later));

    /// <summary>
    /// The regression moves with time, which the later residual feels: it gains this much for each unit that the state has
    /// fallen short of its later value's share v(earlier) / v(later), and so stays uncorrelated with that later value.
    /// </summary>
    public double Shear(double earlier, double later) =>
        legs.Sum(leg => leg.Sign * (leg.Slope.At(later) - (leg.Slope.At(earlier) * Decay(earlier, later)))) / ResidualDeviation(later);

    /// <summary>The residual in each scenario, given its state.</summary>
    public void ReadResiduals(ScenarioDate date, double time, ReadOnlySpan<double> states, Span<double> residuals)
    {
        double scale = 1 / ResidualDeviation(time), shift = 0, slope = 0;
        foreach (var leg in legs)
        {
            // Minus the mean of x under the measure of the domestic bond to the anchor.
            var moments = leg.Rates.Moments(time);
            double centring = moments.Covariance + (leg.Rates.B(time, anchor) * CentringVariance(time, moments.StateVariance)) + (leg.Sign < 0 ? leg.Slope.At(time) * variance.At(time) : 0);
            (shift, slope) = (shift + (leg.Sign * centring), slope + (leg.Sign * leg.Slope.At(time)));
        }

        new Affine(scale * shift, -scale * slope).Write(states, residuals);
        foreach (var leg in legs)
        {
            VectorMath.AddScaled(date.RateState(leg.Currency), scale * leg.Sign, residuals);
        }
    }

    /// <summary>
    /// A bond on the mesh takes its convexity from the variance of x as interpolated between knots. Centring on the mean of that
    /// and the exact one makes it the scenario's own bond, so that an equity's spot and payments come back to rounding.
    /// </summary>
    private double CentringVariance(double time, double exact) =>
        legs is [var leg] ? 0.5 * (exact + (Math.Pow(leg.Slope.At(time), 2) * variance.At(time)) + leg.Covariance.At(time)) : exact;

    private double Decay(double earlier, double later) => Math.Exp(-legs[0].Rates.MeanReversion * (later - earlier));

    private double ResidualDeviation(double time) =>
        Math.Sqrt(Math.Max(legs[0].Covariance.At(time) - (legs.Length > 1 ? legs[1].Covariance.At(time) : 0), 0.25 * LeastVariance));

    private BondResponse ResponseOf(Leg leg, double time)
    {
        double b = leg.Rates.B(time, anchor);
        return new BondResponse(b * leg.Slope.At(time), b * leg.Covariance.At(time) / ResidualDeviation(time));
    }

    private void Tabulate(CalibratedModel model, Loading[] forward, int knot)
    {
        var (time, stateVariance) = (variance.From[knot], variance.To[knot]);
        var difference = Array.ConvertAll(legs, leg => model.RateLoading(leg.Currency, Response.State, time, leg.Sign));
        double differenceSlope = 0;
        for (int i = 0; i < legs.Length; i++)
        {
            legs[i].Slope.To[knot] = legs[i].Sign * model.Correlations.Covariance(difference.AsSpan(i, 1), forward, 0, time) / stateVariance;
            differenceSlope += legs[i].Sign * legs[i].Slope.To[knot];
        }

        for (int i = 0; i < legs.Length; i++)
        {
            double whole = legs[i].Sign * model.Correlations.Covariance(difference.AsSpan(i, 1), difference, 0, time);
            legs[i].Covariance.To[knot] = whole - (legs[i].Slope.To[knot] * differenceSlope * stateVariance);
        }
    }

    /// <param name="Slope">The regression of this currency's x on the state.</param>
    /// <param name="Covariance">Of its x with the residual, before that is scaled.</param>
    private sealed record Leg(string Currency, HullWhite Rates, int Sign, Polyline Slope, Polyline Covariance);
}
