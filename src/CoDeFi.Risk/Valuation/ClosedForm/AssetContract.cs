using System.Runtime.InteropServices;
using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>A forward or a European option on a lognormal equity or exchange rate, in closed form.</summary>
/// <param name="currency">That of the strike.</param>
/// <param name="isCall">Null for a forward.</param>
internal sealed class AssetContract(
    ScenarioSet scenarios, ValuationPoints points, Workspace workspace, Driver asset, CurrencyScenarios currency, double quantity, double strike, DateOnly expiry, bool? isCall)
    : IScenarioValuer
{
    private readonly int expiryDay = scenarios.Grid.DayOf(expiry);
    private readonly List<Weighted> terms = [];

    private CalibratedModel Model => scenarios.Model;

    public Column? Values(int point)
    {
        var at = points[point];
        if (at.Cutoff >= expiryDay)
        {
            return null;
        }

        var destination = workspace.Rent();
        if (at.Day < expiryDay)
        {
            WriteLogAsset(at, destination);
        }
        else
        {
            WriteLogSettlement(at, destination);
        }

        var (bond, strikeValue) = (ScenarioBond.Of(currency, at, expiryDay), strike * currency.PresentValue(expiry));
        if (isCall is { } call)
        {
            BlackKernel.Option(quantity, strikeValue, bond, call, at.Day < expiryDay ? Math.Sqrt(VarianceLeft(at.Day)) : 0, destination);
        }
        else
        {
            BlackKernel.Forward(quantity, strikeValue, bond, destination);
        }

        return destination;
    }

    private double VarianceLeft(int day)
    {
        var (from, to) = (day / TimeGrid.DaysPerYear, expiryDay / TimeGrid.DaysPerYear);
        return asset.Kind == DriverKind.Equity ? Model.EquityForwardVariance(asset.Name, from, to) : Model.FxForwardVariance(asset.Name, currency.Name, from, to);
    }

    /// <summary>The log of the forward value of one unit delivered at expiry.</summary>
    private void WriteLogAsset(ValuationPoint at, Column destination)
    {
        var date = scenarios.Grid.Dates[at.Step];
        double constant = Math.Log(currency.PresentValue(date));
        terms.Clear();
        AddLogSpot(asset, at.Step, 1);
        if (asset.Kind == DriverKind.Equity)
        {
            constant -= Model.Market.Equities[asset.Name].DividendYield * (expiryDay - at.Day) / TimeGrid.DaysPerYear;
        }
        else
        {
            var delivered = scenarios.Currency(asset.Name);
            var bond = ScenarioBond.Of(delivered, at, expiryDay);
            constant += bond.Constant - Math.Log(delivered.Rates.Curve.Growth(date, expiry));
            terms.Add(new(bond.State, bond.Slope));
            AddLogSpot(Driver.Fx(currency.Name), at.Step, -1);
        }

        ColumnMath.Combine(constant, CollectionsMarshal.AsSpan(terms), destination.Span);
    }

    private void AddLogSpot(Driver driver, int step, double weight)
    {
        if (driver != Driver.Fx(scenarios.Base.Name))
        {
            terms.Add(new(scenarios.LogSpotColumn(driver, step), weight));
        }
    }

    /// <summary>The same once the contract has expired unpaid, from the price on that day.</summary>
    private void WriteLogSettlement(ValuationPoint at, Column destination)
    {
        scenarios.LogSpot(asset, expiry, destination.Span);
        if (asset.Kind == DriverKind.Fx)
        {
            var strikeCurrency = workspace.Rent();
            scenarios.LogSpot(Driver.Fx(currency.Name), expiry, strikeCurrency.Span);
            VectorMath.AddScaled(strikeCurrency.Span, -1, destination.Span);
            workspace.Return(strikeCurrency);
        }

        new Affine(Math.Log(currency.PresentValue(scenarios.Grid.Dates[at.Step])), 1).Apply(destination.Span);
    }
}
