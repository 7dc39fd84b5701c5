using CoDeFi.Finance;

namespace CoDeFi.Risk;

/// <summary>
/// Some trades on a set of scenarios. Their sum at each point is in the base currency and discounted along each path.
/// But for a few kept walks, no value of a trade on a scenario outlives its point, so there is never a cube.
/// </summary>
internal sealed class ScenarioBook
{
    /// <summary>Walks are kept until they fill this much. The rest are summed at once, and walked again for their shares of CVA.</summary>
    private const long MostKeptBytes = 32 << 20;

    private readonly ScenarioSet scenarios;
    private readonly ValuationPoints points;
    private readonly Workspace workspace;
    private readonly CancellationToken cancellation;
    private readonly SortedList<string, CurrencyBook> byCurrency = new(StringComparer.Ordinal);
    private readonly CurrencyBook[] books;
    private readonly List<(int Trade, IPathValuer Valuer)> unkept = [];

    /// <summary>At each point, the sum of the trades' values, which the caller may then overwrite with its weights.</summary>
    private readonly Column?[] columns;
    private readonly double[] shares;
    private long keptBytes;
    private bool hasSummedUnkept;

    /// <param name="remaining">Collects what the martingale test compares with, if that is wanted.</param>
    public ScenarioBook(ScenarioSet scenarios, ValuationPoints points, TradeBatch batch, Workspace workspace, RemainingValue? remaining, CancellationToken cancellation)
    {
        (this.scenarios, this.points, this.workspace, this.cancellation) = (scenarios, points, workspace, cancellation);
        (columns, shares, Remaining) = (new Column?[points.Count], new double[batch.Trades.Count], remaining);
        foreach (var (trade, piece, valuer) in batch.Pieces)
        {
            if (valuer is null)
            {
                Add(trade, piece);
                remaining?.Add(scenarios, piece);
            }
            else
            {
                Add(trade, valuer);
                remaining?.Add(int.MaxValue, valuer.Value * scenarios.Model.Today.FxSpot(valuer.Currency));
            }
        }

        books = [.. byCurrency.Values];
    }

    /// <summary>Complete once a point has been valued.</summary>
    public RemainingValue? Remaining { get; }

    /// <summary>The trades' sum at a point. Ask once for each point, then call <see cref="Release"/> or <see cref="Weigh"/>.</summary>
    /// <param name="sharesFollow">The point will be weighed next.</param>
    public Column Values(int point, bool sharesFollow = false)
    {
        cancellation.ThrowIfCancellationRequested();
        SumUnkept();
        var total = columns[point] ??= workspace.Rent().Fill(0);
        foreach (var book in books)
        {
            book.AddValues(point, total, sharesFollow);
        }

        return total;
    }

    public void Release(int point) => workspace.Return(ref columns[point]);

    /// <summary>Takes over a column of weights for a point's values.</summary>
    public void Weigh(int point, Column weights)
    {
        cancellation.ThrowIfCancellationRequested();
        columns[point] = weights;
        foreach (var book in books)
        {
            book.AddShares(point, weights, shares);
        }

        if (unkept.Count == 0)
        {
            Release(point);
        }
    }

    /// <summary>For each trade, Σ weight × its own value over all the points weighed. Call it once.</summary>
    public double[] Shares()
    {
        foreach (var book in books)
        {
            book.CompleteShares(shares);
        }

        foreach (var (trade, valuer) in unkept)
        {
            var recorder = new ShareRecorder(scenarios.Currency(valuer.Currency), points, columns, cancellation);
            Walk(valuer, recorder);
            shares[trade] += recorder.Share;
        }

        return shares;
    }

    private void SumUnkept()
    {
        if (hasSummedUnkept || unkept.Count == 0)
        {
            return;
        }

        hasSummedUnkept = true;
        for (int point = 0; point < columns.Length; point++)
        {
            columns[point] = workspace.Rent().Fill(0);
        }

        foreach (var (_, valuer) in unkept)
        {
            Walk(valuer, new ValueRecorder(scenarios.Currency(valuer.Currency), points, columns, Remaining, cancellation));
        }
    }

    private void Add(int trade, IPathValuer valuer)
    {
        if (keptBytes >= MostKeptBytes)
        {
            unkept.Add((trade, valuer));
        }
        else if (points.Count > 0)
        {
            var kept = new KeptWalk(scenarios.Currency(valuer.Currency), points, workspace, Remaining, cancellation);
            Walk(valuer, kept);
            Book(valuer.Currency).Add(trade, kept);
            keptBytes += kept.Bytes;
        }
    }

    private void Walk(IPathValuer valuer, IPathRecorder recorder)
    {
        using var scratch = workspace.Nested();
        valuer.Walk(scenarios, recorder, scratch);
    }

    private void Add(int trade, Piece piece)
    {
        switch (piece)
        {
            case FixedFlows flows:
                Book(flows.Currency).Add(new LinearLeg(trade, flows.Flows, [], false));
                break;
            case FloatingCoupons coupons:
                Book(coupons.Currency).Add(new LinearLeg(trade, [], coupons.Coupons, coupons.IsOvernight));
                break;
            case Optionlets strip:
                AddOptionlets(Book(strip.Currency), trade, strip);
                break;
            case Swaption swaption:
                AddSwaption(Book(swaption.Currency), trade, swaption);
                break;
            case FxOption option:
                AddContract(trade, Driver.Fx(option.Currency), option.OtherCurrency, option.Notional, option.Strike, option.LastDate, option.IsCall);
                break;
            case EquityOption option:
                AddContract(trade, Driver.Equity(option.Equity), option.Currency, option.Quantity, option.Strike, option.LastDate, option.IsCall);
                break;
            case EquityForward forward:
                AddContract(trade, Driver.Equity(forward.Equity), forward.Currency, forward.Quantity, forward.Strike, forward.Maturity, null);
                break;
            default:
                throw new ArgumentException($"A {piece.GetType().Name} has no closed form.", nameof(piece));
        }
    }

    private void AddOptionlets(CurrencyBook book, int trade, Optionlets strip)
    {
        book.Options.Add(trade, strip.Periods.Any(period => period.Coupon.Notional > 0), Array.ConvertAll(strip.Periods, period => BondOption.Of(book.Currency, period, strip.IsCap, strip.IsOvernight)));
        book.Add(trade, new FixedPeriods(book.Currency, points, workspace, strip.Periods, strip.IsCap, strip.IsOvernight));
    }

    private void AddSwaption(CurrencyBook book, int trade, Swaption swaption)
    {
        var payoff = new SwaptionPayoff(book.Currency, swaption);
        book.Options.Add(trade, swaption.Position > 0, [.. payoff.Options]);
        book.Add(trade, new ExpiredSwaption(book.Currency, points, workspace, payoff));
    }

    private void AddContract(int trade, Driver asset, string currency, double quantity, double strike, DateOnly expiry, bool? isCall) =>
        Book(currency).Add(trade, new AssetContract(scenarios, points, workspace, asset, scenarios.Currency(currency), quantity, strike, expiry, isCall));

    private CurrencyBook Book(string currency) =>
        byCurrency.GetValueOrDefault(currency) ?? (byCurrency[currency] = new CurrencyBook(scenarios.Currency(currency), points, workspace));
}
