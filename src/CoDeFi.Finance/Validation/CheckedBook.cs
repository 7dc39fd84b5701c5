namespace CoDeFi.Finance;

/// <summary>The outcome of validation.</summary>
/// <param name="Book">What a run computes: without the trades and netting sets that are left out.</param>
/// <param name="Problems">Every error and warning. The readers have already reported the book's unread trades.</param>
/// <param name="LeftOut">Every trade that has an error or is in a netting set that has one, unread trades included.</param>
/// <param name="IncompleteCounterparties">Those that lose a trade or a netting set.</param>
/// <param name="Model">Null if the market or the settings have errors, for then nothing can be computed.</param>
/// <param name="StressedModel">Null then too, and without a stressed market.</param>
internal sealed record CheckedBook(
    Book Book,
    IReadOnlyList<InputProblem> Problems,
    IReadOnlyList<LeftOutTrade> LeftOut,
    IReadOnlySet<string> IncompleteCounterparties,
    CalibratedModel? Model,
    CalibratedModel? StressedModel)
{
    /// <summary>By netting set, how many of the book's trades have nothing left to pay.</summary>
    public IReadOnlyDictionary<string, int> MaturedTrades { get; init; } = new Dictionary<string, int>();

    public bool HasErrors => LeftOut.Count > 0 || Problems.Any(problem => problem.Severity == Severity.Error);

    /// <summary>Whether the errors, if any, touch only trades and netting sets, so that the rest can be computed.</summary>
    public bool CanKeepGoing => Model is not null;
}
