using System.Runtime.InteropServices;
using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>Everything of a netting set in one currency that is valued point by point.</summary>
internal sealed class CurrencyBook(CurrencyScenarios currency, ValuationPoints points, Workspace workspace)
{
    private readonly List<LinearLeg> legs = [];
    private readonly List<(int Trade, IScenarioValuer Valuer)> singles = [];
    private readonly Dictionary<int, TradeColumns> kept = [];
    private readonly Stack<TradeColumns> spare = [];
    private CollapsedFlows? flows;

    public CurrencyScenarios Currency => currency;

    public CollapsedOptions Options { get; } = new(currency, points);

    private CollapsedFlows Flows => flows ??= Collapse();

    public void Add(LinearLeg leg) => legs.Add(leg);

    public void Add(int trade, IScenarioValuer valuer) => singles.Add((trade, valuer));

    /// <summary>Adds the values at a point, in the base currency and discounted along each path.</summary>
    /// <param name="sharesFollow">Keeps the values of single pieces for <see cref="AddShares"/> at this point.</param>
    public void AddValues(int point, Column total, bool sharesFollow)
    {
        var own = OwnColumns(point);
        var pooled = HasPooledOptions(point) ? OptionValues(point) : null;
        ReadOnlySpan<Column> others = pooled is null ? CollectionsMarshal.AsSpan(own.Columns) : [pooled, .. own.Columns];
        if (Flows.IsLive(point) || !others.IsEmpty)
        {
            Flows.AddValues(point, others, Density(point), total);
        }

        workspace.Return(ref pooled);
        if (sharesFollow)
        {
            kept[point] = own;
        }
        else
        {
            Return(own);
        }
    }

    /// <summary>Adds to each trade Σ weight × its own discounted value at a point. The flows' part waits for <see cref="CompleteShares"/>.</summary>
    public void AddShares(int point, Column weights, Span<double> shares)
    {
        var own = kept.Remove(point, out var known) ? known : OwnColumns(point);
        if (Flows.IsLive(point) || HasPooledOptions(point) || own.Columns.Count > 0)
        {
            var local = workspace.Rent();
            Flows.Weigh(point, weights, Density(point), local);
            for (int i = 0; i < own.Columns.Count; i++)
            {
                shares[own.Trades[i]] += VectorMath.Dot(own.Columns[i].Span, local.Span);
            }

            if (HasPooledOptions(point))
            {
                Options.AddShares(point, local, shares);
            }

            workspace.Return(local);
        }

        Return(own);
    }

    public void CompleteShares(Span<double> shares) => Flows.AddShares(shares);

    private Column Density(int point) => currency.Paths.Density[points[point].Step];

    private CollapsedFlows Collapse()
    {
        var collapsed = new CollapsedFlows(currency, points, legs, workspace);
        foreach (var (trade, coupon) in collapsed.LeftOnceFixed)
        {
            Add(trade, new FixedPeriods(currency, points, workspace, [new Optionlet(coupon, 1)], null, false));
        }

        return collapsed;
    }

    /// <summary>Several trades' rate options are left, so their column is no one trade's own.</summary>
    private bool HasPooledOptions(int point) => Options.IsLive(point) && Options.SoleTrade(point) is null;

    private Column OptionValues(int point)
    {
        var values = workspace.Rent();
        Options.Write(point, values);
        return values;
    }

    /// <summary>The forward values that belong to one trade each.</summary>
    private TradeColumns OwnColumns(int point)
    {
        // Collapsing the flows can add single pieces.
        flows ??= Collapse();
        var own = spare.TryPop(out var emptied) ? emptied : new TradeColumns([], []);
        foreach (var (trade, valuer) in singles)
        {
            if (valuer.Values(point) is { } values)
            {
                own.Add(trade, values);
            }
        }

        if (Options.SoleTrade(point) is { } sole)
        {
            own.Add(sole, OptionValues(point));
        }

        return own;
    }

    private void Return(TradeColumns own)
    {
        foreach (var column in own.Columns)
        {
            workspace.Return(column);
        }

        own.Trades.Clear();
        own.Columns.Clear();
        spare.Push(own);
    }

    private sealed record TradeColumns(List<int> Trades, List<Column> Columns)
    {
        public void Add(int trade, Column values)
        {
            Trades.Add(trade);
            Columns.Add(values);
        }
    }
}
