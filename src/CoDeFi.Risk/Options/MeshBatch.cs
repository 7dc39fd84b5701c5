using CoDeFi.Finance;
using CoDeFi.Solver.Transitions;

namespace CoDeFi.Risk.Options;

/// <summary>
/// Pieces of one netting set that go back through the same matrices. A piece's result depends on that piece alone, whatever
/// it is batched with. Immutable.
/// </summary>
internal sealed class MeshBatch
{
    private const byte Version = 1;

    /// <summary>About as much work as makes a call to another machine worth its cost.</summary>
    private const int MostPieces = 32;

    /// <summary>Extrapolation adds about a tenth of this share to a two-year American contract that is exercised where its payoff is smooth.</summary>
    private const double DoubtfulExtrapolation = 0.005;

    private readonly Entry[] entries;
    private readonly DateOnly asOf;
    private readonly DateOnly[] valuationDates;
    private readonly Smile[] smiles;

    private MeshBatch(Entry[] entries, DateOnly asOf, DateOnly[] valuationDates, Smile[] smiles) =>
        (this.entries, this.asOf, this.valuationDates, this.smiles) = (entries, asOf, valuationDates, smiles);

    /// <summary>The places of its pieces in the list that it was planned from.</summary>
    public int[] Indices => Array.ConvertAll(entries, entry => entry.Index);

    public IReadOnlyList<TransitionProblem> TransitionProblems => MeshPieces.IsBasket(entries[0].Piece) ? []
        : smiles is [var smile] ? smile.Ladder.StepsUpTo(asOf.YearsTo(entries.Max(entry => entry.Piece.LastDate)))
        : GaussianChain.Ladder;

    /// <param name="valuationDates">The dates after today on which values will be read along scenarios, ascending.</param>
    /// <param name="smileOf">The calibration of each equity that <see cref="MeshPieces.Smiles"/> names.</param>
    public static MeshBatch[] Plan(CalibratedModel model, IReadOnlyList<MeshPiece> pieces, DateOnly[] valuationDates, Func<string, Smile> smileOf)
    {
        string[] Smiles(Entry entry) => MeshPieces.Smiles(model.Market, entry.Piece);
        var entries = pieces.Select((piece, index) => new Entry(index, piece.Trade.Id, piece.Piece)).ToLookup(entry => MeshPieces.IsBasket(entry.Piece));
        var shared = entries[false].GroupBy(entry => Smiles(entry).SingleOrDefault()).SelectMany(group => group.Chunk(MostPieces));
        return [.. shared.Concat(entries[true].Chunk(1)).Select(batch => new MeshBatch(batch, model.Market.AsOf, valuationDates, [.. Smiles(batch[0]).Select(smileOf)]))];
    }

    public static MeshBatch FromBytes(ReadOnlyMemory<byte> bytes)
    {
        var reader = new ByteReader(bytes).RequireVersion(Version);
        return new MeshBatch(
            reader.ReadList(item => new Entry(item.Read<int>(), item.ReadText(), item.ReadPiece())),
            reader.Read<DateOnly>(),
            reader.ReadArray<DateOnly>(),
            reader.ReadList(item => Smile.FromBytes(item.ReadArray<byte>())));
    }

    public byte[] ToBytes() => new ByteWriter().Write(Version)
        .WriteList(entries, (item, entry) => item.Write(entry.Index).WriteText(entry.TradeId).WritePiece(entry.Piece))
        .Write(asOf)
        .WriteArray<DateOnly>(valuationDates)
        .WriteList(smiles, (item, smile) => item.WriteArray<byte>(smile.ToBytes()))
        .ToArray();

    /// <param name="transitions">The solutions of <see cref="TransitionProblems"/>, in that order.</param>
    /// <exception cref="InputException">A payoff is not finite at prices that the model reaches.</exception>
    public MeshSurfaces RollBack(CalibratedModel model, IReadOnlyList<Transition> transitions, CancellationToken cancellation)
    {
        if (MeshPieces.IsBasket(entries[0].Piece))
        {
            return BasketOf(model).Fit(cancellation);
        }

        var surfaces = Array.ConvertAll(entries, entry =>
        {
            var contract = HoldingOf(model, entry).Contract;
            Chain chain = smiles is [var smile] ? new SmileChain(smile.Ladder, transitions, contract) : new GaussianChain(transitions, contract);
            return Rollback.Run(contract, chain, valuationDates, cancellation);
        });
        return new MeshSurfaces(surfaces) { Warnings = [.. entries.Zip(surfaces, RungWarning).OfType<InputProblem>()] };
    }

    /// <summary>One for each of <see cref="Indices"/>, from what <see cref="RollBack"/> gave.</summary>
    public IPathValuer[] Valuers(CalibratedModel model, MeshSurfaces surfaces) => surfaces.Projected is { } projected
        ? [new BasketValuer(BasketOf(model), projected)]
        : [.. entries.Zip(surfaces.OneFactor, (entry, surface) => new MeshValuer(HoldingOf(model, entry), surface))];

    /// <summary>At a corner that <see cref="PayoffCorners"/> misses, waiting for a rung costs as the root of its length. Extrapolation then leaves √2 times what it adds.</summary>
    private static InputProblem? RungWarning(Entry entry, Surface surface) =>
        entry.Piece is PayoffContract && surface.Extrapolated > DoubtfulExtrapolation * Math.Abs(surface.Today)
            ? new InputProblem(
                "",
                $"trade '{entry.TradeId}'",
                FormattableString.Invariant(
                    $"is exercised only at intervals on the mesh; if that is at a cap or a jump on quotes, or in a very narrow range, its value to the holder is up to about {141 * surface.Extrapolated / Math.Abs(surface.Today):F1}% too low"),
                Severity.Warning)
            : null;

    private Holding HoldingOf(CalibratedModel model, Entry entry) => MeshPieces.Hold(model, entry.TradeId, entry.Piece, smiles.SingleOrDefault());

    private Basket BasketOf(CalibratedModel model) => new(model, entries[0].TradeId, (PayoffContract)entries[0].Piece, smiles);

    private sealed record Entry(int Index, string TradeId, Piece Piece);
}
