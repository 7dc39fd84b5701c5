namespace CoDeFi.Finance;

/// <summary>A trade with calendars, past fixings and bases applied, against one market.</summary>
/// <param name="Pieces">What is still to be paid; none of them is empty.</param>
/// <param name="Regulatory">
/// One position for most trades, and one for each side of a collar. A <see cref="PayoffContract"/> has none here, because
/// its positions depend on supervisory volatilities.
/// </param>
/// <param name="Mtm">Replaces the computed value in SA-CCR only.</param>
internal sealed record ResolvedTrade(string Id, string NettingSet, string Type, Piece[] Pieces, RegulatoryTerms[] Regulatory, double? Mtm = null)
{
    /// <summary>Its terms, if today's curves fixed one of its rates or decided its exercise: on shifted curves it must be resolved again.</summary>
    public TradeTerms? CurveDependentTerms { get; init; }

    /// <summary>A matured trade is worth zero, and is listed in the results.</summary>
    public bool IsMatured => Pieces.Length == 0;
}
