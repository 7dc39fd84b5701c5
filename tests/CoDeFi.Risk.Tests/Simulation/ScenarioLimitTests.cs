using CoDeFi.Finance;

namespace CoDeFi.Risk.Tests;

public sealed class ScenarioLimitTests
{
    // On monthly steps a million scenarios take 8 MB a step for each column: a tenth of a GB for a year, and 2.4 GB for 25 years.
    [Theory]
    [InlineData(1, 1 << 20, Measures.Exposure, false)]
    [InlineData(25, 1 << 20, Measures.Exposure, true)]
    [InlineData(25, 1 << 20, Measures.SaCcr, false)]
    [InlineData(25, 4096, Measures.Exposure, false)]
    internal void A_set_whose_scenarios_would_not_fit_is_named_before_they_are_drawn(int years, int scenarios, Measures measures, bool isRefused)
    {
        var sample = new SensitivityBook();
        var trades = new[] { sample.Trades[0] with { Maturity = SensitivityBook.Today.AddYears(years) } };
        DateOnly[] months = [.. Enumerable.Range(1, 12 * years).Select(SensitivityBook.Today.AddMonths)];
        var book = new Book(sample.Market, trades, [sample.Set]) { Settings = new() { Scenarios = scenarios, Measures = measures, Dates = months } };

        var problem = ScenarioLimit.Check(CalibratedModel.Calibrate(book.Market), book);

        Assert.Equal(isRefused, problem?.Message.StartsWith("netting set 'set': 1048576 scenarios", StringComparison.Ordinal) ?? false);
        Assert.Equal(isRefused, problem is not null);
    }
}
