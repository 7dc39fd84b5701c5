using CoDeFi.Finance;

namespace CoDeFi.Risk;

/// <summary>A piece that is valued on a mesh: <c>Trade.Pieces[Index]</c>.</summary>
internal sealed record MeshPiece(ResolvedTrade Trade, int Index)
{
    public Piece Piece => Trade.Pieces[Index];
}

/// <summary>One netting set, ready to value. The plan follows from its arguments alone, whatever the trades' order.</summary>
internal sealed class NettingSetPlan
{
    /// <summary>A part's values are megabytes when they cross machines, so a part must be worth about a second.</summary>
    public const int TradesPerPart = 5000;

    private readonly ResolvedTrade[] trades;

    /// <param name="alsoCover">Further factors to simulate. Two plans with the same factors in all have the same scenarios.</param>
    public NettingSetPlan(RiskContext context, NettingSet set, IEnumerable<ResolvedTrade> trades, FactorSet? alsoCover = null, int tradesPerPart = TradesPerPart)
    {
        (Context, Set) = (context, set);
        this.trades = [.. trades.OrderBy(trade => trade.Id, StringComparer.Ordinal)];
        var own = FactorSet.Of(context.Model.Market, this.trades);
        Factors = alsoCover is null ? own : own.Union(alsoCover);
        Dates = new ExposureDates(context, set, own.LastDate, Factors.LastDate);
        PartCount = Math.Max(1, (this.trades.Length + tradesPerPart - 1) / tradesPerPart);
    }

    public RiskContext Context { get; }

    public NettingSet Set { get; }

    public FactorSet Factors { get; }

    public ExposureDates Dates { get; }

    /// <summary>In ordinal order of id.</summary>
    public IReadOnlyList<ResolvedTrade> Trades => trades;

    /// <summary>More than one only for a huge set, whose parts can then be valued on different machines.</summary>
    public int PartCount { get; }

    /// <summary>Every date after today on which values are read along scenarios, ascending. Empty when nothing is simulated.</summary>
    public DateOnly[] ValuationDates =>
        [.. DatesOf(Dates.Points, Context.WantsExposure).Union(DatesOf(Context.HorizonPoint, Context.WantsVar)).Order()];

    /// <summary>The plans of a set before and after new trades, on the same scenarios even if those bring new factors.</summary>
    public static (NettingSetPlan Before, NettingSetPlan After) WhatIf(
        RiskContext context, NettingSet set, IReadOnlyCollection<ResolvedTrade> held, IEnumerable<ResolvedTrade> added)
    {
        var after = new NettingSetPlan(context, set, held.Concat(added));
        return (new NettingSetPlan(context, set, held, after.Factors), after);
    }

    /// <summary>True for anything with a strategy or a payoff expression, and for everything on an equity with a calibrated smile.</summary>
    public static bool NeedsMesh(Market market, Piece piece) =>
        piece is EquityForward forward ? market.Equities[forward.Equity].Quotes.Length > 0 : !ClosedForms.Covers(market, piece);

    public ArraySegment<ResolvedTrade> Part(int part)
    {
        int start = (int)((long)trades.Length * part / PartCount), end = (int)((long)trades.Length * (part + 1) / PartCount);
        return new ArraySegment<ResolvedTrade>(trades, start, end - start);
    }

    /// <summary>The pieces of a part for which the stages need an <see cref="IPathValuer"/> each, in this order.</summary>
    public MeshPiece[] MeshPieces(int part) =>
        [.. Part(part).SelectMany(trade => trade.Pieces.Select((_, index) => new MeshPiece(trade, index))).Where(piece => NeedsMesh(Context.Model.Market, piece.Piece))];

    private static IEnumerable<DateOnly> DatesOf(ValuationPoints points, bool isWanted) => isWanted ? points.Steps.Select(step => points.Grid.Dates[step]) : [];
}
