using CoDeFi.Finance;
using CoDeFi.Numerics;
using CoDeFi.Solver.Calibrating;
using CoDeFi.Solver.Laws;

namespace CoDeFi.Risk.Options;

/// <summary>
/// An equity calibrated to its quotes: the law of its price over its forward at every time, under the measure of the bond
/// to that time. Safe to share between threads.
/// </summary>
internal sealed class Smile
{
    private const byte Version = 1;

    private readonly MarginalLaw law;

    private Smile(MarginalLaw law, bool matched, QuoteFit[] fit, InputProblem[] problems) =>
        (this.law, Ladder, Matched, Fit, Problems) = (law, new SmileLadder(law), matched, fit, problems);

    public string Equity => law.Asset.Name;

    /// <summary>False when some quote is only approached. The run then ends with exceptions.</summary>
    public bool Matched { get; }

    /// <summary>In the order of the quotes.</summary>
    public QuoteFit[] Fit { get; }

    /// <summary>A warning for each arbitrage, with its kind and the quotes involved.</summary>
    public InputProblem[] Problems { get; }

    public SmileLadder Ladder { get; }

    public static Smile Calibrate(CalibratedModel model, string equity, CancellationToken cancellation) => Calibrate(new SmileQuotes(model, equity), cancellation);

    public static Smile Calibrate(SmileQuotes quotes, CancellationToken cancellation)
    {
        var fit = SmileCalibration.Fit(quotes.Prior, quotes.Constraints(), 0, cancellation);
        return new Smile(fit.Law, fit.Matched, quotes.Fit(fit.Fitted), [.. fit.Arbitrage.Select(quotes.Describe)]);
    }

    public static Smile FromBytes(ReadOnlyMemory<byte> bytes)
    {
        var reader = new ByteReader(bytes).RequireVersion(Version);
        return new Smile(
            MarginalLaw.Read(reader),
            reader.Read<bool>(),
            reader.ReadList(item => new QuoteFit(item.ReadText(), item.ReadText(), item.Read<double>(), item.Read<double>())),
            reader.ReadWarnings());
    }

    public byte[] ToBytes()
    {
        var writer = new ByteWriter().Write(Version);
        law.Write(writer);
        return writer.Write(Matched)
            .WriteList(Fit, (item, fit) => item.WriteText(fit.Name).WriteText(fit.Quote).Write(fit.Target).Write(fit.Fitted))
            .WriteWarnings(Problems)
            .ToArray();
    }

    /// <summary>The prices, with some mean, that have the same quantiles as centred Gaussian states of some deviation.</summary>
    public void Prices(double time, ReadOnlySpan<double> states, double deviation, double mean, Span<double> prices)
    {
        if (time == 0)
        {
            prices.Fill(mean);
            return;
        }

        Elementwise.Multiply(states, 1 / deviation, prices);
        Ladder.QuantilesAt(time).At(prices, mean, prices);
    }
}
