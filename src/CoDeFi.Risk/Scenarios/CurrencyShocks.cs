using CoDeFi.Finance;

namespace CoDeFi.Risk;

/// <summary>One currency's links in the chain of shocks: its rate's state, the state's time integral, and any exchange rate.</summary>
internal sealed class CurrencyShocks
{
    /// <param name="previous">The last shock of the currency simulated before this one; null for the base currency.</param>
    public CurrencyShocks(CalibratedModel model, string currency, Shock? previous, TimeGrid grid)
    {
        State = new Shock(previous, model.RateLoading(currency, Response.State, 0), model.Correlations, grid);
        Integral = new Shock(State, model.RateLoading(currency, Response.Integral, 0), model.Correlations, grid);
        Spot = previous is null ? null : new Shock(Integral, model.SpotLoading(Driver.Fx(currency)), model.Correlations, grid);
    }

    public Shock State { get; }

    public Shock Integral { get; }

    /// <summary>Null for the base currency.</summary>
    public Shock? Spot { get; }

    public Shock Last => Spot ?? Integral;
}
