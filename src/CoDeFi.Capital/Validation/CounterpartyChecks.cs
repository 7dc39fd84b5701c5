using CoDeFi.Finance;
using CoDeFi.Finance.Regulatory;

namespace CoDeFi.Capital;

internal static class CounterpartyChecks
{
    /// <summary>Investment-grade names default at well under 1% a year, so a PD above this is a percentage or the rating is stale.</summary>
    private const double SuspectPd = 0.05;

    public static List<InputProblem> Of(Book book)
    {
        List<InputProblem> problems = [];
        var facing = book.NettingSets.Select(set => set.Counterparty).ToHashSet();
        foreach (var counterparty in book.Counterparties ?? [])
        {
            Check(counterparty, facing.Contains(counterparty.Id), new RowChecks(counterparty.Source, $"counterparty '{counterparty.Id}'", problems));
        }

        problems.AddRange(
            from counterparty in book.Counterparties ?? []
            where facing.Contains(counterparty.Id)
            from fallback in RiskWeights.Of(counterparty).Fallbacks
            group counterparty by fallback into alike
            select new InputProblem(
                alike.First().Source.File ?? "", $"column {alike.Key.Column}",
                $"{RowChecks.Names(alike.Select(each => each.Id))}: {alike.Key.Description}", Severity.Warning));
        return problems;
    }

    private static void Check(Counterparty counterparty, bool hasNettingSet, RowChecks row)
    {
        row.RequireFraction(counterparty.Pd, "pd");
        row.RequireFraction(counterparty.Lgd, "lgd");
        row.RequireFraction(counterparty.ExpectedLoss, "expected_loss");
        row.RequireAmount(counterparty.IncurredCva, "incurred_cva");
        row.RequireAmount(counterparty.AnnualSales, "annual_sales");
        row.RequireAmount(counterparty.DefaultFund, "default_fund");
        row.RequireAmount(counterparty.DefaultFundCapitalRate, "default_fund_capital_rate");
        row.Expect(counterparty.Lgd != 0 || counterparty.Class is not (CounterpartyClass.Bank or CounterpartyClass.Sovereign), "lgd", "an LGD of 0 makes its IRB RWA zero");
        row.Expect(
            counterparty.Pd != 1 || counterparty.Rating == CreditRating.CCC,
            "rating", "a PD of 1 means defaulted, but the standardised and CVA weights follow the rating; write D");
        row.Expect(
            counterparty.Pd is not (> SuspectPd and < 1) || !counterparty.Rating.IsInvestmentGrade(),
            "pd", "is over 5% for a name of investment grade; a number without a percent sign is a fraction");
        if (counterparty.DefaultFund > 0)
        {
            row.Require(counterparty is { Class: CounterpartyClass.Ccp, CcpAccess: null or CcpAccess.Qualifying }, "default_fund", "only a contribution to a qualifying CCP can be weighted");
            row.Require(hasNettingSet, "default_fund", "only counterparties with a netting set get RWA; add one, even an empty one");
            row.Require(counterparty.DefaultFundCapitalRate is not null, "default_fund_capital_rate", "a default-fund contribution needs the rate that the CCP publishes");
        }
    }
}
