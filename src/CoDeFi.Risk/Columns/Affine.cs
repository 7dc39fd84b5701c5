using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>Intercept + Slope × x. In this model, the log of every price is such a function of a state.</summary>
internal readonly record struct Affine(double Intercept, double Slope)
{
    /// <summary>The log of a bond's price at a time, in the Hull-White state then.</summary>
    public static Affine LogBond(HullWhite rates, double time, double maturity)
    {
        var moments = rates.Moments(time);
        double b = rates.B(time, maturity);
        double forward = rates.Curve.LogDiscount(maturity) - rates.Curve.LogDiscount(time);
        return new Affine(forward - (b * (moments.Covariance + (0.5 * b * moments.StateVariance))), -b);
    }

    /// <summary>The log of a numeraire that is one today: the bond that matures at an anchor.</summary>
    public static Affine LogNumeraire(HullWhite rates, double time, double anchor) => LogBond(rates, time, anchor) + (-rates.Curve.LogDiscount(anchor));

    /// <summary>The log of a lognormal variable with mean one, in a centred state with some variance.</summary>
    public static Affine LogMartingale(double slope, double variance) => new(-0.5 * slope * slope * variance, slope);

    public static Affine operator +(Affine line, double shift) => line with { Intercept = line.Intercept + shift };

    public static Affine operator -(Affine left, Affine right) => new(left.Intercept - right.Intercept, left.Slope - right.Slope);

    public double At(double x) => Intercept + (Slope * x);

    /// <summary>values = this(values), for whole vectors.</summary>
    public void Apply(Span<double> values) => Write(values, values);

    /// <summary>results = this(x), possibly in place, for whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<double> x, Span<double> results)
    {
        var given = VectorMath.AsVectors(x);
        var lines = VectorMath.AsVectors(results);
        var (intercept, slope) = (Vector512.Create(Intercept), Vector512.Create(Slope));
        for (int i = 0; i < lines.Length; i++)
        {
            lines[i] = Vector512.FusedMultiplyAdd(given[i], slope, intercept);
        }
    }

    /// <summary>values ×= scale × exp(this(x)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyByExp(ReadOnlySpan<double> x, double scale, Span<double> values)
    {
        var states = VectorMath.AsVectors(x);
        var results = VectorMath.AsVectors(values);
        var (intercept, slope, isFlat) = (Vector512.Create(Intercept), Vector512.Create(Slope), Slope == 0);
        double constant = scale * Math.Exp(Intercept);
        for (int i = 0; i < results.Length; i++)
        {
            results[i] *= isFlat ? Vector512.Create(constant) : ColumnMath.Exp(Vector512.FusedMultiplyAdd(states[i], slope, intercept)) * scale;
        }

        for (int i = results.Length * VectorMath.Lanes; i < values.Length; i++)
        {
            values[i] *= scale * Math.Exp(At(x[i]));
        }
    }
}
