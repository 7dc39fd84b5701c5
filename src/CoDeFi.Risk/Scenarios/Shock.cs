using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>
/// What one step adds to one Gaussian variable of the model. Shocks form a chain, and each has its row of the Cholesky
/// factor of the step's exact covariance. So a shock depends on those before it, and never on those after it.
/// </summary>
internal sealed class Shock
{
    /// <summary>A variance left under this share of the whole is rounding: the shock follows from earlier ones.</summary>
    private const double Negligible = 1e-12;

    /// <summary>What a rate's integral adds to most other shocks is under this share of their variance, and is not worth reading.</summary>
    private const double Unfelt = 1e-6;

    private const long WholeStep = 0, InsideStep = 1;

    private readonly Loading loading;
    private readonly Correlations correlations;
    private readonly TimeGrid grid;

    /// <summary>The chain up to and including this shock.</summary>
    private readonly Shock[] chain;
    private readonly double[]?[] factorRows;
    private readonly int position, slot;
    private readonly ulong name;

    public Shock(Shock? previous, Loading loading, Correlations correlations, TimeGrid grid)
    {
        (this.loading, this.correlations, this.grid) = (loading, correlations, grid);
        chain = [.. previous?.chain ?? [], this];
        position = previous is null ? 0 : previous.position + 1;
        slot = previous is null ? 0 : previous.slot + (HasSlot ? 1 : 0);
        name = StableHash.Combine(0, position);
        factorRows = new double[grid.Days.Length][];
    }

    /// <summary>The number of Brownian motions in the chain so far.</summary>
    public int SlotCount => slot + 1;

    /// <summary>A rate's time integral adds little to what the rate's own shock settles, so it gets no Brownian motion of its own.</summary>
    private bool HasSlot => loading.Response != Response.Integral;

    /// <summary>The shock into a step, as a sum of independent normal columns.</summary>
    public List<Weighted> Draws(int step, RandomSource random)
    {
        double[] row = FactorRow(step);
        double least = Math.Sqrt(Unfelt * VectorMath.Dot(row, row));
        var terms = new List<Weighted>(chain.Length);
        for (int i = 0; i < chain.Length; i++)
        {
            if (Math.Abs(row[i]) > (chain[i].HasSlot ? 0 : least))
            {
                terms.Add(new(chain[i].HasSlot ? random.Increment(chain[i].slot, step) : random.Noise.Normals(chain[i].name + WholeStep, grid.Days[step]), row[i]));
            }
        }

        return terms;
    }

    /// <summary>
    /// Adds how far the path lies, on a day inside a step, from the straight line between the step's ends. The step is
    /// halved until the day is met, and each midpoint has its own draw, so all days lie on one bridge.
    /// </summary>
    public void AddBridge(int day, NoisePool noise, List<Weighted> terms)
    {
        int step = grid.StepBefore(day) + 1, from = grid.Days[step - 1], to = grid.Days[step];
        double[] row = FactorRow(step);
        for (double stepDays = to - from; from < day && day < to;)
        {
            int middle = (from + to) / 2;
            double share = day < middle ? (day - from) / (double)(middle - from) : (to - day) / (double)(to - middle);
            double deviation = share * Math.Sqrt((double)(middle - from) * (to - middle) / (to - from) / stepDays);
            for (int i = 0; i < chain.Length; i++)
            {
                if (chain[i].HasSlot && row[i] != 0)
                {
                    terms.Add(new(noise.Normals(chain[i].name + InsideStep, middle), deviation * row[i]));
                }
            }

            (from, to) = day < middle ? (from, middle) : (middle, to);
        }
    }

    /// <summary>Threads that race here store equal rows, so no lock is needed.</summary>
    private double[] FactorRow(int step)
    {
        foreach (var shock in chain)
        {
            shock.factorRows[step] ??= shock.Factorise(step);
        }

        return factorRows[step]!;
    }

    private double[] Factorise(int step)
    {
        var row = new double[position + 1];
        for (int j = 0; j < position; j++)
        {
            double[] earlier = chain[j].factorRows[step]!;
            row[j] = earlier[j] == 0 ? 0 : (Covariance(chain[j], step) - VectorMath.Dot(row.AsSpan(0, j), earlier.AsSpan(0, j))) / earlier[j];
        }

        double variance = Covariance(this, step), left = variance - VectorMath.Dot(row, row);
        row[position] = left > Negligible * variance ? Math.Sqrt(left) : 0;
        return row;
    }

    private double Covariance(Shock other, int step)
    {
        double end = grid.Times[step];
        return correlations.Covariance([loading with { Horizon = end }], [other.loading with { Horizon = end }], grid.Times[step - 1], end);
    }
}
