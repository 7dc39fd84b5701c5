namespace CoDeFi.Finance;

/// <summary>What is wrong with a trade, or merely worth a look.</summary>
internal readonly record struct TradeProblem(string Column, string Message, Severity Severity);

/// <summary>Collects one trade's pieces, regulatory terms and problems while it is resolved.</summary>
internal sealed class TradeBuilder(TradeTerms terms, MarketToday today)
{
    private readonly List<Piece> pieces = [];
    private readonly List<RegulatoryTerms> regulatory = [];
    private List<TradeProblem>? problems;

    public TradeTerms Terms => terms;

    public MarketToday Today => today;

    public IReadOnlyList<TradeProblem> Problems => (IReadOnlyList<TradeProblem>?)problems ?? [];

    public IReadOnlyList<Piece> Pieces => pieces;

    /// <summary>Whether only problems, drivers and last dates are wanted. Periods and regulatory terms that add to none of them are then skipped.</summary>
    public bool IsOutline { get; init; }

    public bool Failed { get; private set; }

    /// <summary>Whether the level of today's curves, and not only their bases, went into the pieces.</summary>
    public bool DependsOnCurves { get; set; }

    public void Error(string column, string message)
    {
        Failed = true;
        Note(new TradeProblem(column, message, Severity.Error));
    }

    public void Error(Columns column, string message) => Error(column.Header(), message);

    public void Warn(Columns column, string message) => Note(new TradeProblem(column.Header(), message, Severity.Warning));

    public void Add(Piece piece) => pieces.Add(piece);

    public void Add(RegulatoryTerms position) => regulatory.Add(position);

    /// <summary>Adds those of the flows that are still to be paid.</summary>
    public void AddFlows(string currency, params ReadOnlySpan<FixedFlow> flows)
    {
        var live = new FixedFlow[flows.Length];
        int count = 0;
        foreach (var flow in flows)
        {
            if (flow.Pay > today.AsOf && flow.Amount != 0)
            {
                live[count++] = flow;
            }
        }

        if (count > 0)
        {
            Add(new FixedFlows(currency, count == live.Length ? live : live[..count]));
        }
    }

    /// <summary>Adds an option's premium, which its buyer pays.</summary>
    public void AddPremium(int position, string currency)
    {
        if (terms is { Premium: { } premium, PremiumDate: { } date })
        {
            AddFlows(terms.PremiumCurrency ?? currency, new FixedFlow(date, -position * premium));
        }
    }

    /// <summary>+1 for <c>buy</c> and -1 for <c>sell</c>.</summary>
    public int Position() => SideIs(Side.Buy, Side.Sell) ? 1 : -1;

    /// <summary>Whether the side is <c>pay</c> and not <c>receive</c>.</summary>
    public bool Pays() => SideIs(Side.Pay, Side.Receive);

    /// <summary>Whether the option is the first of the two kinds that its type allows.</summary>
    public bool OptionIs(OptionKind first, OptionKind second) => Choose(Columns.Option, terms.Option == first, terms.Option == second, first, second);

    /// <summary>The notional of a type that has no periods.</summary>
    public double SingleNotional(double[] amounts, Columns column)
    {
        if (amounts.Length > 1)
        {
            Error(column, $"must be one amount for the type {terms.Type}");
        }

        return amounts[0];
    }

    /// <summary>The underlying of a type that takes only one, and its currency.</summary>
    public (string Equity, string Currency) SingleEquity()
    {
        if (terms.Underlying!.Length > 1)
        {
            Error(Columns.Underlying, $"must be one equity for the type {terms.Type}; a payoff trade takes several");
        }

        return (terms.Underlying[0], today.Market.Equities[terms.Underlying[0]].Currency);
    }

    /// <summary>A date rolled by the trade's calendar and roll.</summary>
    public DateOnly Rolled(DateOnly date) => Calendars.Get(terms.Calendar).Adjust(date, terms.Roll ?? Roll.Unadjusted);

    public ResolvedTrade Build() => new(terms.Id, terms.NettingSet, terms.Type, [.. pieces], pieces.Count == 0 ? [] : [.. regulatory], terms.Mtm)
    {
        CurveDependentTerms = DependsOnCurves ? terms : null,
    };

    private bool SideIs(Side first, Side second) => Choose(Columns.Side, terms.Side == first, terms.Side == second, first, second);

    private bool Choose<T>(Columns column, bool isFirst, bool isSecond, T first, T second) where T : Enum
    {
        if (!isFirst && !isSecond)
        {
            Error(column, $"must be {ColumnSets.Keyword(first)} or {ColumnSets.Keyword(second)} for the type {terms.Type}");
        }

        return isFirst;
    }

    private void Note(TradeProblem problem)
    {
        if (!(problems ??= []).Contains(problem))
        {
            problems.Add(problem);
        }
    }
}
