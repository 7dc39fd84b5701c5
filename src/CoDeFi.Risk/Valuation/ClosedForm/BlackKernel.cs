using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Numerics;
using static CoDeFi.Risk.ColumnMath;
using static CoDeFi.Risk.NarrowColumn;

namespace CoDeFi.Risk;

/// <summary>A bond on one step's scenarios: exp(Constant + Slope × x) for each unit of present value.</summary>
internal readonly record struct ScenarioBond(NarrowColumn State, double Constant, double Slope, bool IsSmall)
{
    /// <summary>A bond that has fallen due is cash that earns no interest.</summary>
    public static ScenarioBond Of(CurrencyScenarios currency, ValuationPoint at, int maturity)
    {
        double b = currency.Table.B(Math.Max(maturity - at.Day, 0));
        double constant = maturity < at.Day ? Math.Log(currency.Carried(maturity, at.Day)) : currency.BondConvexity(at.Day, b);
        return new ScenarioBond(currency.Paths.State[at.Step], constant, -b, ColumnMath.IsSmall(constant, -b, currency.Paths.Ranges[at.Step]));
    }

    /// <summary>destination = amounts × this bond, added to what is there unless this is the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Discount(Column amounts, bool isFirst, Column destination)
    {
        var (slope, constant, isSmall) = (Vector512.Create(Slope), Vector512.Create(Constant), IsSmall);
        var x = State.Vectors;
        Vector512<double>* input = amounts.Vectors, output = destination.Vectors;
        for (int i = 0, count = destination.VectorCount; i < count; i++)
        {
            output[i] = Fma(input[i], Exp(Fma(Widen(x[i]), slope, constant), isSmall), isFirst ? Vector512<double>.Zero : output[i]);
        }
    }
}

/// <summary>Forwards and options that exchange an asset for a bond, on all scenarios. The column holds the log of the asset's value on entry.</summary>
internal static unsafe class BlackKernel
{
    private const double SmallestDeviation = 1e-15;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Forward(double quantity, double strike, ScenarioBond bond, Column values)
    {
        var (slope, constant, isSmall) = (Vector512.Create(bond.Slope), Vector512.Create(bond.Constant), bond.IsSmall);
        var x = bond.State.Vectors;
        var output = values.Vectors;
        for (int i = 0, count = values.VectorCount; i < count; i++)
        {
            output[i] = (Exp(output[i]) - (Exp(Fma(Widen(x[i]), slope, constant), isSmall) * strike)) * quantity;
        }
    }

    /// <summary>
    /// Black's formula as max(payoff, 0) + min(asset, strike) × a time value. By put-call symmetry that depends only on
    /// how many deviations lie between the two, so it is tabulated once and looked up for each scenario.
    /// </summary>
    /// <param name="deviation">Of the log of the asset's price in bonds, from now to expiry.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Option(double quantity, double strike, ScenarioBond bond, bool isCall, double deviation, Column values)
    {
        double* buffer = stackalloc double[TailTable.Length + VectorMath.Lanes], timeValues = Aligned(buffer);
        bool hasTimeValue = deviation > SmallestDeviation && strike > 0;
        if (hasTimeValue)
        {
            TabulateTimeValue(deviation, new Span<double>(timeValues, TailTable.Length));
        }

        var (slope, constant, isSmall) = (Vector512.Create(bond.Slope), Vector512.Create(bond.Constant), bond.IsSmall);
        double unit = deviation * Stretch(deviation);
        var (perUnit, strikeScore, side) = (Vector512.Create(1 / unit), Vector512.Create(-Math.Log(strike) / unit), Vector512.Create(isCall ? 1.0 : -1));
        var x = bond.State.Vectors;
        var output = values.Vectors;
        for (int i = 0, count = values.VectorCount; i < count; i++)
        {
            Vector512<double> logAsset = output[i], logBond = Fma(Widen(x[i]), slope, constant);
            Vector512<double> asset = Exp(logAsset), cash = Exp(logBond, isSmall) * strike, value = (asset - cash) * side;
            value = Vector512.MaxNative(Vector512<double>.Zero, value);
            if (hasTimeValue)
            {
                var timeValue = TailTable.At(Fma(logAsset - logBond, perUnit, strikeScore), timeValues);
                value = Fma(Vector512.MinNative(asset, cash), Vector512.MaxNative(timeValue, Vector512<double>.Zero), value);
            }

            output[i] = value * quantity;
        }
    }

    /// <summary>The time value dies away half a deviation later than the normal tail, so the table is stretched to reach that far.</summary>
    private static double Stretch(double deviation) => 1 + (0.5 * deviation / TailTable.Reach);

    /// <summary>A call on an asset worth one that is z deviations out of the money: Φ(s/2 − z) − exp(z s) Φ(−s/2 − z).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TabulateTimeValue(double deviation, Span<double> table)
    {
        Span<double> values = stackalloc double[TailTable.Length];
        var distances = VectorMath.AsVectors(TailTable.Distances);
        var half = Vector512.Create(0.5 * deviation);
        for (int i = 0; i < distances.Length; i++)
        {
            var z = distances[i] * Stretch(deviation);
            VectorMath.AsVectors(values)[i] = Gaussian.Cdf(half - z) - (Exp(z * deviation) * Gaussian.Cdf(-half - z));
        }

        TailTable.Write(values, table);
    }
}
