using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>A European swaption's swap on its exercise date, as a few bonds, and the states in which it is worth entering.</summary>
internal sealed class SwaptionPayoff
{
    /// <summary>Boundaries are looked for this many deviations either side of the mean.</summary>
    private const int Reach = 10;

    /// <summary>The error allowed in replacing many bonds by a few, against the swap's own deviation.</summary>
    private const double Tolerance = 1e-6;

    private readonly CurrencyScenarios currency;
    private readonly OptionBond[] bonds;
    private readonly double variance;

    /// <summary>Being exercised is Σ weight × [the state lies in that direction from the boundary].</summary>
    private readonly List<(double Boundary, double Direction, double Weight)> regions = [];

    public SwaptionPayoff(CurrencyScenarios currency, Swaption swaption)
    {
        var (exercise, rates) = (swaption.Exercises[0], currency.Rates);
        (this.currency, Swaption, Expiry) = (currency, swaption, currency.Grid.DayOf(exercise.Date));
        Swap = new LinearLeg(0, new ArraySegment<FixedFlow>(swaption.Flows)[exercise.FirstFlow..], new ArraySegment<FloatingCoupon>(swaption.Coupons)[exercise.FirstCoupon..], swaption.IsOvernight);
        variance = rates.Moments(Expiry / TimeGrid.DaysPerYear).StateVariance;
        var swap = new SwapBonds(Swap.Flows, Swap.Coupons, rates.Curve, rates.MeanReversion, exercise.Date);
        bonds = Condense([.. swap.PresentValues], [.. swap.Sensitivities], currency.PresentValue(currency.Grid.Today));
        FindRegions();
    }

    public Swaption Swaption { get; }

    public int Expiry { get; }

    /// <summary>As the option's holder sees it.</summary>
    public LinearLeg Swap { get; }

    /// <summary>The bank's position until expiry.</summary>
    public IEnumerable<BondOption> Options => regions.Select(region => new BondOption(
        Expiry, region.Boundary, region.Direction, Array.ConvertAll(bonds, bond => bond with { Value = bond.Value * region.Weight * Swaption.Position }), variance));

    /// <summary>The chance of exercise under the measure of a bond with this B from expiry.</summary>
    public double ExerciseProbability(double b) => regions.Sum(region => region.Weight * (variance > 0
        ? Gaussian.Cdf(region.Direction * ((-b * variance) - region.Boundary) / Math.Sqrt(variance))
        : 1));

    /// <summary>Writes the swap's forward value to its holder on the exercise date.</summary>
    public void WriteSwapValues(Column destination, Column scratch)
    {
        destination.Fill(0);
        foreach (var bond in bonds)
        {
            currency.State(Expiry, currency.BondConvexity(Expiry, bond.B), -bond.B, scratch.Span);
            ColumnMath.Exp(scratch, 0, scratch);
            VectorMath.AddScaled(scratch.Span, bond.Value, destination.Span);
        }
    }

    /// <summary>A bond's value is smooth in its B, so interpolation shares all the bonds out over a few Chebyshev points.</summary>
    private OptionBond[] Condense(double[] values, double[] sensitivities, double fxSpot)
    {
        double low = sensitivities.Min(), span = sensitivities.Max() - low;
        double exponent = 0.5 * span * ((5 * Math.Sqrt(variance)) + ((low + span) * variance));
        int count = 2;
        for (double error = exponent / 4; error > Tolerance && count < values.Length; error *= 0.5 * exponent / count)
        {
            count++;
        }

        if (count >= values.Length || span == 0)
        {
            return [.. values.Zip(sensitivities, (value, b) => new OptionBond(value * fxSpot, b))];
        }

        double[] nodes = Array.ConvertAll(PiecewisePolynomial.Nodes(count), offset => low + ((offset + 0.5) * span));
        return Array.ConvertAll(nodes, node => new OptionBond(fxSpot * ShareOfNode(node, nodes, values, sensitivities), node));
    }

    private static double ShareOfNode(double node, double[] nodes, double[] values, double[] sensitivities)
    {
        double Others(double b)
        {
            double product = 1;
            foreach (double other in nodes)
            {
                product *= other == node ? 1 : b - other;
            }

            return product;
        }

        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += values[i] * Others(sensitivities[i]);
        }

        return sum / Others(node);
    }

    /// <summary>There is one boundary for any ordinary swap, but an amortising swap on two curves can have more.</summary>
    private void FindRegions()
    {
        double deviation = Math.Sqrt(variance);
        bool exercised = SwapValue(-Reach * deviation) > 0;
        for (int z = -Reach; z < Reach; z++)
        {
            if (SwapValue((z + 1) * deviation) > 0 != exercised)
            {
                double boundary = Boundary(z * deviation, (z + 1) * deviation, exercised);
                regions.Add(regions.Count == 0 && exercised ? (boundary, -1, 1) : (boundary, 1, exercised ? -1 : 1));
                exercised = !exercised;
            }
        }

        if (regions.Count == 0 && exercised)
        {
            regions.Add((-BondOption.Far, 1, 1));
        }
    }

    /// <summary>An option's value is stationary in its boundary, so a few halvings are plenty.</summary>
    private double Boundary(double low, double high, bool exercisedAtLow)
    {
        for (int halving = 0; halving < 20; halving++)
        {
            double middle = 0.5 * (low + high);
            (low, high) = SwapValue(middle) > 0 == exercisedAtLow ? (middle, high) : (low, middle);
        }

        return 0.5 * (low + high);
    }

    private double SwapValue(double state)
    {
        double sum = 0;
        foreach (var bond in bonds)
        {
            sum += bond.Value * Math.Exp(-bond.B * (state + (0.5 * bond.B * variance)));
        }

        return sum;
    }
}
