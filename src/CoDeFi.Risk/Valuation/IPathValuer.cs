namespace CoDeFi.Risk;

/// <summary>
/// A piece whose value along a scenario depends on decisions made on the way. It is walked on the exposure scenarios,
/// on the VaR scenarios, and again for its share of CVA; the same scenarios must give the same numbers.
/// </summary>
internal interface IPathValuer
{
    /// <summary>The currency of <see cref="Value"/> and of everything recorded.</summary>
    string Currency { get; }

    /// <summary>Today's value to the bank.</summary>
    double Value { get; }

    /// <param name="scratch">Whatever the walk rents from it is taken back afterwards.</param>
    void Walk(IScenarios scenarios, IPathRecorder recorder, Workspace scratch);
}

/// <summary>Takes one piece's values and payments, one number for each scenario, signed for the bank and in any order.</summary>
internal interface IPathRecorder
{
    /// <summary>The steps after today whose values are needed, ascending.</summary>
    ReadOnlySpan<int> Steps { get; }

    /// <summary>The value on a step's date of what is paid after that date. A step left out counts as zero.</summary>
    void Value(int step, ReadOnlySpan<double> values);

    /// <summary>What is paid on a date, today or later. Payments after the last step are ignored.</summary>
    void Paid(DateOnly date, ReadOnlySpan<double> amounts);
}
