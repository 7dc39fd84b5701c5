using CoDeFi.Finance;

namespace CoDeFi.Risk;

/// <summary>
/// Joint paths under the measure of the base currency's bank account. Every column has <see cref="Count"/> entries. Any
/// date from today to the last step can be read: between steps it is bridged, the same way whoever asks and whenever.
/// </summary>
internal interface IScenarios
{
    /// <summary>A multiple of 128.</summary>
    int Count { get; }

    /// <summary>Each step's date, ascending; step 0 is today.</summary>
    ReadOnlySpan<DateOnly> Dates { get; }

    /// <summary>For what happens inside a step.</summary>
    NoisePool Noise { get; }

    /// <summary>The x of <see cref="HullWhite"/> on any date.</summary>
    void RateState(string currency, DateOnly date, Span<double> destination);

    /// <summary>The same on the spots' bridge, which costs more. A decision that looks at both must see them move together.</summary>
    void RateStateBesideSpots(string currency, DateOnly date, Span<double> destination);

    /// <summary>∫ x dt from today to any date.</summary>
    void RateIntegral(string currency, DateOnly date, Span<double> destination);

    /// <summary>The log of an equity's price in its own currency, or of a foreign currency's in the base currency, on a step's date.</summary>
    ReadOnlySpan<double> LogSpot(Driver asset, int step);

    /// <summary>The same on any date. The dates inside a step lie on one Brownian bridge, correlated between assets.</summary>
    void LogSpot(Driver asset, DateOnly date, Span<double> destination);
}
