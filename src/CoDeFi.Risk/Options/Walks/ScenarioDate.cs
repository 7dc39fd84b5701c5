using CoDeFi.Finance;

namespace CoDeFi.Risk.Options;

/// <summary>The scenarios on one date after another. What it returns holds until the next call of the same method.</summary>
/// <param name="ratesBesideSpots">Whether rates between steps must be correlated with prices, or else agree with the fixings of swaps.</param>
internal sealed class ScenarioDate(IScenarios scenarios, Workspace scratch, bool ratesBesideSpots = true)
{
    private Column? rateStates, bridgedSpot;
    private string? rateCurrency;

    public DateOnly Date { get; private set; }

    /// <summary>The scenarios' step on this date, or a negative number between steps.</summary>
    public int Step { get; private set; }

    public ScenarioDate MoveTo(DateOnly date)
    {
        (Date, Step, rateCurrency) = (date, scenarios.Dates.BinarySearch(date), null);
        return this;
    }

    public ReadOnlySpan<double> RateState(string currency)
    {
        if (currency != rateCurrency)
        {
            (rateCurrency, rateStates) = (currency, rateStates ?? scratch.Rent());
            if (ratesBesideSpots && Step < 0)
            {
                scenarios.RateStateBesideSpots(currency, Date, rateStates.Span);
            }
            else
            {
                scenarios.RateState(currency, Date, rateStates.Span);
            }
        }

        return rateStates!.Span;
    }

    /// <summary>
    /// The standard exponential draws that say how far a price strayed on its way to this date. They follow from the price's
    /// name, so contracts on one price agree, and a bought and a sold option end together.
    /// </summary>
    public NarrowColumn TouchDraws(string price) => scenarios.Noise.Exponentials(StableHash.Combine(0, price), Date.DayNumber);

    public ReadOnlySpan<double> LogSpot(Driver asset)
    {
        if (Step >= 0)
        {
            return scenarios.LogSpot(asset, Step);
        }

        scenarios.LogSpot(asset, Date, (bridgedSpot ??= scratch.Rent()).Span);
        return bridgedSpot.Span;
    }
}
