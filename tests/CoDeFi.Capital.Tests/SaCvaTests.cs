using CoDeFi.Finance.Regulatory;
using CoDeFi.Risk.Sensitivities;
using static CoDeFi.Capital.SaCvaFactor;

namespace CoDeFi.Capital.Tests;

public class SaCvaTests
{
    // Figures of an independent implementation, from published study notes on the framework.
    [Fact]
    public void A_proxy_hedge_offsets_half()
    {
        static SaCvaFactor FiveYears(string name, Sector sector) => Spread(new SpreadName(name, name, sector, IsInvestmentGrade: true), "5Y");

        var result = Assert.Single(SaCva.Aggregate(
            [new(FiveYears("A", Sector.Financials), 10_000, 0), new(FiveYears("other bank", Sector.Financials), 0, 10_000), new(FiveYears("B", Sector.Industrials), 5000, 0)], 1));

        Printed.As("502.49", result.Buckets[0].K);
        Printed.As("524.40", result.Capital);
    }

    // MAR50.70-73, worked out in place.
    [Fact]
    public void Equities_have_one_factor_a_bucket()
    {
        SaCvaExposure[] exposures =
        [
            new(Equity(Greek.Delta, 5), 700, 400), new(Equity(Greek.Delta, 5), 300, 0), new(Equity(Greek.Delta, 11), -300, 0), new(Equity(Greek.Delta, 12), 2000, 0),
            new(Equity(Greek.Vega, 5), 200, 0), new(Equity(Greek.Vega, 10), 100, 0),
        ];
        double[] squares =
        [
            180 * 180 + 0.01 * 120 * 120 + 210 * 210 + 300 * 300 + 2 * 0.45 * 180 * 300,
            156 * 156 + 100 * 100 + 2 * 0.15 * 156 * 100,
        ];

        var classes = SaCva.Aggregate(exposures, multiplier: 1.25);

        Assert.Equal(2, classes.Length);
        Assert.All(classes, (each, index) => Printed.Near(1.25 * Math.Sqrt(squares[index]), each.Capital));
    }

    [Fact]
    public void A_currency_outside_the_list_has_one_parallel_factor_unless_it_is_the_reporting_one()
    {
        static double Capital(string reporting) =>
            SaCva.Aggregate([new(Rate(Greek.Delta, "CHF", "1Y", reporting), 300, 0), new(Rate(Greek.Delta, "CHF", "30Y", reporting), -100, 0)], 1)[0].Capital;

        Printed.Near(0.0158 * 200, Capital("EUR"));
        Printed.Near(Math.Sqrt(3.33 * 3.33 + 0.74 * 0.74 - 2 * 0.31 * 3.33 * 0.74), Capital("CHF"));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, true)]
    public void The_grouped_sum_over_spreads_equals_the_double_sum_of_the_rule(int seed, bool areIndices)
    {
        var random = new Random(seed);
        SaCvaExposure[] exposures =
        [
            .. from index in Enumerable.Range(0, 30)
               let name = new SpreadName($"name {index}", $"group {random.Next(12)}", areIndices ? null : (Sector)random.Next(2), random.Next(2) == 0)
               from tenor in TenorLadder.Spreads.Names
               select new SaCvaExposure(Spread(name, tenor), random.NextDouble() - 0.4, 0),
        ];
        double Correlation(SaCvaFactor a, SaCvaFactor b) => (a.Tenor == b.Tenor ? 1 : 0.9)
            * (a.Name == b.Name ? 1 : a.Name!.Group == b.Name!.Group ? 0.9 : areIndices ? 0.8 : 0.5)
            * (a.Name!.IsInvestmentGrade == b.Name!.IsInvestmentGrade ? 1 : 0.8);

        double variance = exposures.Sum(a => exposures.Sum(b => Correlation(a.Factor, b.Factor) * a.Weighted * b.Weighted));

        Printed.Near(Math.Sqrt(variance), Assert.Single(SaCva.Aggregate(exposures, 1)[0].Buckets).K, 1e-10);
    }

    [Fact]
    public void Correlation_tables_are_symmetric_and_the_rate_tenors_are_those_that_are_shifted()
    {
        var rates = Basel.SaCva.Rates.TenorCorrelations;

        Assert.All(Pairs(5), pair => Assert.Equal(rates[pair.A][pair.B], rates[pair.B][pair.A]));
        Assert.All(Pairs(8), pair => Assert.Equal(Basel.SaCva.Spreads.BucketCorrelation(pair.A + 1, pair.B + 1), Basel.SaCva.Spreads.BucketCorrelation(pair.B + 1, pair.A + 1)));
        Assert.Equal(Basel.SaCva.Rates.Tenors, TenorLadder.Rates.Names);
    }

    private static IEnumerable<(int A, int B)> Pairs(int count) => from a in Enumerable.Range(0, count) from b in Enumerable.Range(0, a) select (a, b);
}
