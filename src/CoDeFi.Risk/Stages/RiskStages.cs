using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>
/// The valuation of one netting set. <see cref="Run"/> does all of it. A huge set can go through <see cref="Value"/>,
/// <see cref="Net"/>, <see cref="Allocate"/> and <see cref="Assemble"/> on several machines instead, with the same result.
/// Each stage takes one valuer for each of its mesh pieces, in the plan's order.
/// </summary>
internal static class RiskStages
{
    public static NettingSetResult Run(NettingSetPlan plan, IReadOnlyList<IPathValuer> meshValuers, CancellationToken cancellation)
    {
        if (plan.PartCount == 1)
        {
            return RunWhole(plan, new TradeBatch(plan, 0, meshValuers), cancellation);
        }

        var valuers = ByPart(plan, meshValuers);
        var netted = Net(plan, valuers.Select((own, part) => Value(plan, part, own, cancellation)), cancellation);
        return Assemble(netted, valuers.Select((own, part) => Allocate(plan, part, own, netted, cancellation)));
    }

    /// <summary>CVA alone, which is all that a sensitivity needs.</summary>
    public static double Cva(NettingSetPlan plan, IReadOnlyList<IPathValuer> meshValuers, CancellationToken cancellation)
    {
        if (plan.PartCount > 1)
        {
            return Net(plan, ByPart(plan, meshValuers).Select((own, part) => Value(plan, part, own, cancellation)), cancellation).Result.Exposure!.Xva.Cva;
        }

        using var workspace = plan.Context.RentWorkspace();
        var (batch, scenarios) = (new TradeBatch(plan, 0, meshValuers), Scenarios(plan, workspace));
        var book = new ScenarioBook(scenarios, plan.Dates.Points, batch, workspace, null, cancellation);
        var sweep = new ExposureSweep(plan, scenarios, batch.Npvs.Sum(), workspace, cvaOnly: true);
        Sweep(plan, sweep, (point, _) => book.Values(point), (point, _, _) => book.Release(point));
        return sweep.Cva;
    }

    public static PartValues Value(NettingSetPlan plan, int part, IReadOnlyList<IPathValuer> meshValuers, CancellationToken cancellation)
    {
        var batch = new TradeBatch(plan, part, meshValuers);
        var result = new PartValues(batch.Npvs, [], [], default, HorizonValues(plan.Context, batch, cancellation));
        if (!plan.Context.WantsExposure)
        {
            return result;
        }

        using var workspace = plan.Context.RentWorkspace();
        var (points, scenarios) = (plan.Dates.Points, Scenarios(plan, workspace));
        var book = new ScenarioBook(scenarios, points, batch, workspace, new RemainingValue(points.Grid), cancellation);
        var values = new double[points.Count][];
        for (int point = 0; point < points.Count; point++)
        {
            values[point] = book.Values(point).Span.ToArray();
            book.Release(point);
        }

        return result with { Values = values, Remaining = book.Remaining!.ByStep(), Repricing = scenarios.Repricing(points.LastStep) };
    }

    /// <param name="parts">In order. They are read one at a time.</param>
    public static NettedParts Net(NettingSetPlan plan, IEnumerable<PartValues> parts, CancellationToken cancellation)
    {
        var sum = parts.Aggregate((total, part) =>
        {
            cancellation.ThrowIfCancellationRequested();
            return new PartValues(
                [.. total.Npvs, .. part.Npvs],
                [.. total.Values.Zip(part.Values, ColumnMath.Sum)],
                ColumnMath.Sum(total.Remaining, part.Remaining),
                total.Repricing.With(part.Repricing),
                ColumnMath.Sum(total.HorizonValues, part.HorizonValues));
        });
        var result = Result(plan, sum.Npvs, sum.HorizonValues);
        if (!plan.Context.WantsExposure)
        {
            return new NettedParts(result, [], 0);
        }

        using var workspace = plan.Context.RentWorkspace();
        var baseOnly = plan.Context.Scenarios(plan.Dates.Grid, plan.Factors with { Currencies = plan.Factors.Currencies[..1], Equities = [] }, workspace);
        var sweep = new ExposureSweep(plan, baseOnly, sum.Npvs.Sum(), workspace, cvaOnly: false);
        var weights = new double[sum.Values.Length][];
        Sweep(plan, sweep, (point, _) => workspace.CopyOf(sum.Values[point]), (point, column, counts) => weights[point] = counts ? column.Span.ToArray() : []);
        return new NettedParts(result with { Exposure = sweep.Finish(sum.Repricing, sum.Remaining) }, weights, sweep.TodayWeight);
    }

    /// <summary>What each trade of a part adds to CVA through its own values.</summary>
    public static double[] Allocate(NettingSetPlan plan, int part, IReadOnlyList<IPathValuer> meshValuers, NettedParts netted, CancellationToken cancellation)
    {
        var batch = new TradeBatch(plan, part, meshValuers);
        if (!plan.Context.WantsExposure)
        {
            return new double[batch.Trades.Count];
        }

        using var workspace = plan.Context.RentWorkspace();
        var book = new ScenarioBook(Scenarios(plan, workspace), plan.Dates.Points, batch, workspace, null, cancellation);
        foreach (var (point, weights) in netted.Weights.Index().Where(entry => entry.Item.Length > 0))
        {
            book.Weigh(point, workspace.CopyOf(weights));
        }

        return Shares(book, batch, netted.TodayWeight);
    }

    /// <summary>
    /// Collateral that no trade's value accounts for, as an independent amount or a minimum transfer, leaves a part of CVA
    /// over. It is spread by the size of each trade's own share, or evenly over the live trades if none has any.
    /// </summary>
    public static NettingSetResult Assemble(NettedParts netted, IEnumerable<double[]> sharesByPart)
    {
        var result = netted.Result;
        double[] shares = [.. sharesByPart.SelectMany(part => part)];
        bool noneLive = result.Trades.All(trade => trade.IsMatured);
        double[] sizes = shares.Any(share => share != 0) ? Array.ConvertAll(shares, Math.Abs) : Array.ConvertAll(result.Trades, trade => trade.IsMatured && !noneLive ? 0.0 : 1);
        double leftPerSize = ((result.Exposure?.Xva.Cva ?? 0) - shares.Sum()) / sizes.Sum();
        return result with { Trades = [.. result.Trades.Select((trade, index) => trade with { CvaShare = shares[index] + (leftPerSize * sizes[index]) })] };
    }

    /// <summary>Values, nets and weighs each date in turn, while its scenarios are in the processor's cache.</summary>
    private static NettingSetResult RunWhole(NettingSetPlan plan, TradeBatch batch, CancellationToken cancellation)
    {
        var result = Result(plan, batch.Npvs, HorizonValues(plan.Context, batch, cancellation));
        if (!plan.Context.WantsExposure)
        {
            return result;
        }

        using var workspace = plan.Context.RentWorkspace();
        var (points, scenarios) = (plan.Dates.Points, Scenarios(plan, workspace));
        var book = new ScenarioBook(scenarios, points, batch, workspace, new RemainingValue(points.Grid), cancellation);
        var sweep = new ExposureSweep(plan, scenarios, batch.Npvs.Sum(), workspace, cvaOnly: false);
        Sweep(plan, sweep, book.Values, (point, weights, counts) =>
        {
            if (counts)
            {
                book.Weigh(point, weights);
            }
            else
            {
                book.Release(point);
            }
        });
        result = result with { Exposure = sweep.Finish(scenarios.Repricing(points.LastStep), book.Remaining!.ByStep()) };
        return Assemble(new NettedParts(result, [], sweep.TodayWeight), [Shares(book, batch, sweep.TodayWeight)]);
    }

    /// <summary>Both callbacks are told whether the point counts in CVA.</summary>
    private static void Sweep(NettingSetPlan plan, ExposureSweep sweep, Func<int, bool, Column> valuesAt, Action<int, Column, bool> takeWeights)
    {
        foreach (var date in plan.Dates.All)
        {
            var marginValues = date.MarginPoint is { } earlier ? valuesAt(earlier, date.IsReported) : null;
            var values = date.Point is { } point ? valuesAt(point, date.IsReported) : null;
            sweep.Next(date, values, marginValues);
            if (values is not null)
            {
                takeWeights(date.Point!.Value, values, date.IsReported);
            }

            if (marginValues is not null)
            {
                takeWeights(date.MarginPoint!.Value, marginValues, date.IsReported);
            }
        }
    }

    private static ScenarioSet Scenarios(NettingSetPlan plan, Workspace workspace) => plan.Context.Scenarios(plan.Dates.Grid, plan.Factors, workspace);

    private static IPathValuer[][] ByPart(NettingSetPlan plan, IReadOnlyList<IPathValuer> meshValuers)
    {
        var rest = new Queue<IPathValuer>(meshValuers);
        return [.. Enumerable.Range(0, plan.PartCount).Select(part => Array.ConvertAll(plan.MeshPieces(part), _ => rest.Dequeue()))];
    }

    private static double[] Shares(ScenarioBook book, TradeBatch batch, double todayWeight)
    {
        double[] shares = book.Shares();
        VectorMath.AddScaled(batch.Npvs, todayWeight, shares);
        return shares;
    }

    private static double[] HorizonValues(RiskContext context, TradeBatch batch, CancellationToken cancellation)
    {
        if (!context.WantsVar)
        {
            return [];
        }

        using var workspace = context.RentWorkspace();
        var scenarios = context.HorizonScenarios;
        double[] values = new ScenarioBook(scenarios, context.HorizonPoint, batch, workspace, null, cancellation).Values(0).Span.ToArray();
        var densities = scenarios.Base.Paths.Density[1].Span;
        double discount = scenarios.Base.PresentValue(scenarios.Grid.Dates[1]);
        for (int scenario = 0; scenario < values.Length; scenario++)
        {
            values[scenario] /= densities[scenario] * discount;
        }

        return values;
    }

    private static NettingSetResult Result(NettingSetPlan plan, double[] npvs, double[] horizonValues)
    {
        double npv = npvs.Sum();
        float[] gains = Array.ConvertAll(horizonValues, value => (float)(value - npv));
        return double.IsFinite(npv) && gains.All(float.IsFinite)
            ? new NettingSetResult(plan.Set.Id, plan.Set.Counterparty, [.. plan.Trades.Select((trade, index) => new TradeResult(trade.Id, npvs[index], 0, trade.IsMatured))])
            {
                HorizonGains = plan.Context.WantsVar ? gains : null,
            }
            : throw new ArithmeticException($"The value of netting set {plan.Set.Id} is not a finite number.");
    }
}
