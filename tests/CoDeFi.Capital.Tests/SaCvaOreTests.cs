using CoDeFi.Finance.Regulatory;
using CoDeFi.Risk.Sensitivities;
using static CoDeFi.Capital.SaCvaFactor;

namespace CoDeFi.Capital.Tests;

/// <summary>
/// Figures of the Open Source Risk Engine 1.8.16: the first test from Examples/XvaRisk/ExpectedOutput/sacva, the others from
/// OREAnalytics/test/sacva.cpp. The Basel Committee prints no example of SA-CVA.
/// </summary>
public class SaCvaOreTests
{
    private const double Tolerance = 1e-8;

    [Fact]
    public void A_portfolio_with_fx_perfectly_hedged()
    {
        SaCvaExposure[] exposures =
        [
            new(Rate(Greek.Delta, "EUR", "1Y", "EUR"), -1140670.2587, 0),
            new(Rate(Greek.Delta, "EUR", "5Y", "EUR"), 5192479.0114, 0),
            new(Rate(Greek.Delta, "USD", "1Y", "EUR"), -1091313.524, 0),
            new(Rate(Greek.Delta, "USD", "5Y", "EUR"), 5796813.3075, 0),
            new(Rate(Greek.Vega, "EUR", "", "EUR"), 25500.5655, 0),
            new(Rate(Greek.Vega, "USD", "", "EUR"), 30751.5227, 0),
            new(Fx(Greek.Delta, "USD"), 39736.3901, 39736.3901),
            new(Fx(Greek.Vega, "USD"), -308.3222, -308.3222),
            new(Spread(Financial("A"), "1Y"), -662884.3556, 0),
            new(Spread(Financial("A"), "5Y"), 10733028.5962, 0),
        ];

        var result = new SaCvaResult(SaCva.Aggregate(exposures, multiplier: 1), CarvedOutCapital: 0);

        Assert.Equal([30596.9195, 35193.4012], result.Classes[0].Buckets.Select(bucket => Math.Round(bucket.K, 4)));
        Assert.Equal([54477.5395, 48786.4347, 437.1003, 30.8322, 507027.5051], result.Classes.Select(each => Math.Round(each.Capital, 4)));
        Printed.Near(610759.4118, result.Capital, Tolerance);
    }

    [Fact]
    public void Rate_deltas()
    {
        SaCvaExposure[] exposures =
        [
            new(Rate(Greek.Delta, "USD", "1Y", "USD"), 65.48, 45.84),
            new(Rate(Greek.Delta, "USD", "2Y", "USD"), -197.08, -137.96),
            new(Rate(Greek.Delta, "USD", "5Y", "USD"), -149.13, -104.39),
            new(Rate(Greek.Delta, "USD", "10Y", "USD"), 43.46, 30.42),
            new(Rate(Greek.Delta, "USD", "30Y", "USD"), -47.01, -32.91),
            new(Rate(Greek.Delta, "EUR", "1Y", "USD"), 5.2, 3.64),
            new(Rate(Greek.Delta, "EUR", "2Y", "USD"), -163.23, -114.26),
            new(Rate(Greek.Delta, "EUR", "5Y", "USD"), 111.29, 77.9),
            new(Rate(Greek.Delta, "EUR", "10Y", "USD"), 74.44, 52.11),
            new(Rate(Greek.Delta, "EUR", "30Y", "USD"), 170.79, 119.55),
            new(Rate(Greek.Delta, "JPY", "1Y", "USD"), 4.64, 3.25),
            new(Rate(Greek.Delta, "JPY", "2Y", "USD"), 156.81, 109.77),
            new(Rate(Greek.Delta, "JPY", "5Y", "USD"), -172.4, -120.68),
            new(Rate(Greek.Delta, "JPY", "10Y", "USD"), -163.74, -114.62),
            new(Rate(Greek.Delta, "JPY", "30Y", "USD"), -104.78, -73.35),
            new(Rate(Greek.Delta, "GBP", "1Y", "USD"), -76.89, -53.82),
            new(Rate(Greek.Delta, "GBP", "2Y", "USD"), -185.01, -129.51),
            new(Rate(Greek.Delta, "GBP", "5Y", "USD"), -190.37, -133.26),
            new(Rate(Greek.Delta, "GBP", "10Y", "USD"), 68.61, 48.03),
            new(Rate(Greek.Delta, "GBP", "30Y", "USD"), 192.2, 134.54),

            // The source gives these as inflation, which alone in such a currency weighs as its parallel shift does (MAR50.57).
            new(Rate(Greek.Delta, "BRL", "", "USD"), 28.34, 19.84),
            new(Rate(Greek.Delta, "IND", "", "USD"), -103.51, -72.46),
            new(Rate(Greek.Delta, "HKD", "", "USD"), 77.12, 53.98),
            new(Rate(Greek.Delta, "HUF", "", "USD"), -8.04, -5.63),
        ];
        double[] byCurrency = [0.137909887056, 0.555844056, 0.924235656, 0.375428083, 0.039103225253, 0.503771550878, 0.671534501903, 0.675865227993];

        AssertClass(exposures, byCurrency, 1.667580196504);
    }

    [Fact]
    public void Rate_vegas() => AssertOneFactorBuckets(
        currency => Rate(Greek.Vega, currency, "", "USD"),
        capital: 74.073402775018,
        [
            ("BRL", 76.94, 53.858, 23.702016066993),
            ("EUR", -75.08, -52.556, 23.129027376005),
            ("GBP", -122.9, -86.03, 37.860381786242),
            ("HKD", -166.38, -116.466, 51.254762584174),
            ("HUF", 186.33, 130.431, 57.400528382673),
            ("IND", 61.63, 43.141, 18.985641411604),
            ("JPY", -93.34, -65.338, 28.754174417639),
            ("USD", 66.35, 46.445, 20.439677229594),
        ]);

    [Fact]
    public void Fx_deltas() => AssertOneFactorBuckets(
        currency => Fx(Greek.Delta, currency),
        capital: 28.773042685156,
        [
            ("BRL", 143.75, 100.63, 4.870650908),
            ("EUR", 96.48, 67.54, 3.268944081),
            ("GBP", 42.41, 29.69, 1.436809545),
            ("HKD", 102.72, 71.9, 3.481232375),
            ("HUF", 237.06, 165.94, 8.033325859),
            ("IND", 240.85, 168.6, 8.161023061),
            ("JPY", 194.92, 136.44, 6.605561032),
        ]);

    [Fact]
    public void Fx_vegas() => AssertOneFactorBuckets(
        currency => Fx(Greek.Vega, currency),
        capital: 247.236492813541,
        [
            ("BRL", 165.16, 115.612, 50.878931292235),
            ("EUR", 204.1, 142.87, 62.874726790659),
            ("GBP", 161.34, 112.938, 49.702148066658),
            ("HKD", 279.47, 195.629, 86.093091113109),
            ("HUF", 111.74, 78.218, 34.422449640315),
            ("IND", 15.82, 11.074, 4.873484457757),
            ("JPY", 56.75, 39.725, 17.482316243851),
        ]);

    private static SpreadName Financial(string name) => new(name, name, Sector.Financials, IsInvestmentGrade: true);

    private static void AssertOneFactorBuckets(Func<string, SaCvaFactor> factor, double capital, (string Currency, double Cva, double Hedge, double K)[] rows) =>
        AssertClass([.. rows.Select(row => new SaCvaExposure(factor(row.Currency), row.Cva, row.Hedge))], [.. rows.Select(row => row.K)], capital);

    private static void AssertClass(SaCvaExposure[] exposures, double[] buckets, double capital)
    {
        var result = Assert.Single(SaCva.Aggregate(exposures, multiplier: 1));

        Assert.Equal(buckets.Length, result.Buckets.Length);
        Assert.All(result.Buckets, (bucket, index) => Printed.Near(buckets[index], bucket.K, Tolerance));
        Printed.Near(capital, result.Capital, Tolerance);
    }
}
