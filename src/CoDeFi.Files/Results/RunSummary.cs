using CoDeFi.Capital;
using CoDeFi.Finance;

namespace CoDeFi.Files;

/// <summary>Writes summary.json. It holds no clock and no run id, so that equal inputs give equal bytes.</summary>
internal static class RunSummary
{
    public const int FormatVersion = 1;

    private const int LargestShown = 10;
    private const int NamesShown = 5;

    public static string ProductVersion { get; } = typeof(RunSummary).Assembly.GetName().Version!.ToString(3);

    public static void Write(Stream stream, RunResults results)
    {
        var (run, bank) = (results.Run, results.Bank);
        var tailRisk = bank.TailRisk;
        JsonOutput.Write(stream, new
        {
            FormatVersion,
            Kind = "run",
            Version = ProductVersion,
            run.InputHash,
            run.Book.Market.AsOf,
            run.Book.Market.BaseCurrency,
            Complete = new Completeness(run).OfBank,
            bank.Trades,
            bank.NettingSets,
            Counterparties = results.Counterparties.Count,
            bank.Npv,
            bank.Xva?.Cva,
            bank.Xva?.CvaError,
            bank.Xva?.Dva,
            bank.Xva?.Fca,
            bank.Xva?.Fba,
            tailRisk?.Var,
            tailRisk?.Es,
            SaccrEad = Total(results.NettingSets, set => set.Capital?.SaCcr.Ead),
            ImmEad = Total(results.NettingSets, set => set.Capital?.Imm?.Ead),
            Rwa = results.Capital is { } capital ? Rwa(capital) : null,
            LargestCounterparties = Largest(results),
            Settings = Settings(run.Book.Settings),
            Calibration = Calibration(run),
            MartingaleTest = bank.Martingale,
            results.Matured,
            NotSimulated = NotSimulated(run.Book),
            LeftOut = LeftOut(run),
            Incomplete = Incomplete(run),
            Warnings = results.Warnings.Select(warning => warning.ToString()),
        });
    }

    public static IEnumerable<InputProblem> InputWarnings(RunDescription run) => run.Problems.Where(problem => problem.Severity == Severity.Warning);

    /// <summary>What is doubtful and shows only in the results.</summary>
    public static IReadOnlyList<InputProblem> WarningsFrom(RunDescription run, IEnumerable<NettingSetOverview> sets)
    {
        InputProblem[] Warn(Func<NettingSetOverview, bool> applies, string message)
        {
            string[] ids = [.. sets.Where(applies).Select(set => Spelling.Quote(set.Id))];
            string names = string.Join(", ", ids.Take(NamesShown)) + (ids.Length > NamesShown ? $" and {ids.Length - NamesShown:N0} more" : "");
            return ids.Length == 0 ? [] : [new(run.Book.Settings.File, "dates", $"{message} for netting set {names}.", Severity.Warning)];
        }

        string understated = run.Book.Settings.Measures.HasFlag(Measures.Imm) ? "XVA and IMM are" : "XVA is";
        return
        [
            .. Warn(set => set.Exposure?.DatesEndEarly == true, $"The dates end before the trades do, so {understated} understated"),
            .. Warn(EndsBeforeFirstDate, "No date falls before the last payment, so XVA and IMM rest on today's value alone"),
        ];
    }

    /// <summary>The settings under the keys of run.json, so that they can be pasted there.</summary>
    public static object Settings(RunSettings settings) => new
    {
        settings.Dates,
        settings.Scenarios,
        settings.Seed,
        settings.OwnCredit,
        settings.FundingSpread,
        settings.MarginPeriodFlows,
        Measures = RunSettingsReader.MeasureWords.Names.Where(name => settings.Measures.HasFlag(RunSettingsReader.MeasureWords[name])),
        ExposureMethod = RunSettingsReader.ExposureMethods.Names.Single(name => RunSettingsReader.ExposureMethods[name] == settings.ExposureMethod),
        settings.Capital,
    };

    public static object Calibration(RunDescription run) => new { Matched = run.Fit.All(quote => quote.Matched), Quotes = run.Fit };

    public static object LeftOut(RunDescription run) =>
        run.LeftOut.Select(trade => new { Trade = trade.Id, trade.NettingSet, trade.Source.File, trade.Source.Row, trade.Reason });

    public static object Incomplete(RunDescription run)
    {
        var completeness = new Completeness(run);
        return new { NettingSets = completeness.IncompleteSets, Counterparties = completeness.IncompleteCounterparties };
    }

    /// <summary>Null if no item has the figure.</summary>
    public static double? Total<T>(IEnumerable<T> items, Func<T, double?> figure) =>
        items.Select(figure).Aggregate((double?)null, (sum, value) => value is null ? sum : (sum ?? 0) + value);

    private static bool EndsBeforeFirstDate(NettingSetOverview set) =>
        set is { Capital.Imm.Horizon: > 0 and < Basel.Imm.Horizon and var life, Exposure.Profile: [var today, var first, ..] }
        && first.Time >= life && first.Ee <= today.Ee * (1 + 1e-12);

    private static object? NotSimulated(Book book) => book.RegulatoryTrades.Count == 0 ? null : new
    {
        Note = "These trades count in SA-CCR and RWA. Value, exposure, XVA, VaR and IMM leave them out.",
        Trades = book.RegulatoryTrades.OrderBy(trade => trade.Id, StringComparer.Ordinal)
            .Select(trade => new { Trade = trade.Id, trade.NettingSet, Matured = trade.Maturity <= book.Market.AsOf }),
    };

    private static object Rwa(BankCapital capital) => new
    {
        Standardised = capital.RwaStandardised,
        Irb = capital.RwaIrb,
        BaCva = capital.BaCva.Rwa,
        BaCvaReduced = capital.BaCva.ReducedRwa,
        SaCva = capital.SaCva?.Rwa,
        capital.Ead,
        ExposureBasis = capital.Basis switch { ExposureBasis.SaCcr => "saccr_ead", ExposureBasis.Imm => "imm_ead", _ => "stressed_imm_ead" },
        capital.Stress,
        OutputFloor = capital.Floor,
        BaCvaDetail = capital.BaCva,
        SaCvaDetail = capital.SaCva is not { } saCva ? null : new
        {
            saCva.Capital,
            saCva.CarvedOutCapital,
            Classes = saCva.Classes.Select(each => new { RiskClass = each.Class, each.Greek, each.Capital }),
        },
    };

    /// <summary>By CVA, else by exposure at default, else by value.</summary>
    private static object Largest(RunResults results)
    {
        var rwa = (results.Capital?.Counterparties ?? []).ToDictionary(row => row.Counterparty);
        return results.Counterparties
            .Select(each => new
            {
                each.Id,
                each.Total.Npv,
                each.Total.Xva?.Cva,
                each.TailRisk?.Var,
                rwa.GetValueOrDefault(each.Id)?.Figures.Ead,
                rwa.GetValueOrDefault(each.Id)?.Figures.RwaIrb,
                Complete = each.IsComplete,
            })
            .OrderByDescending(each => each.Cva ?? each.Ead ?? each.Npv)
            .Take(LargestShown);
    }
}
