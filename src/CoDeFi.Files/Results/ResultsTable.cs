using System.Globalization;
using System.Text.Json;

namespace CoDeFi.Files;

/// <summary>The few figures that a terminal shows after a run or a what-if. They come from its summary alone.</summary>
internal static class ResultsTable
{
    private const int CounterpartiesShown = 5;
    private const int ChangesShown = 36;

    private static readonly OrderedDictionary<string, string> Titles = new()
    {
        ["npv"] = "Value",
        ["cva"] = "CVA",
        ["cva_error"] = "  its sampling error",
        ["dva"] = "DVA",
        ["fca"] = "FCA",
        ["fba"] = "FBA",
        ["peak_epe"] = "Peak EPE",
        ["peak_pfe"] = "Peak PFE 95%",
        ["var"] = "VaR 99%",
        ["es"] = "ES 97.5%",
        ["saccr_ead"] = "EAD, SA-CCR",
        ["imm_ead"] = "EAD, IMM",
        ["stressed_imm_ead"] = "EAD, stressed IMM",
        ["ead"] = "EAD for RWA",
        ["rwa_standardised"] = "RWA, standardised",
        ["rwa_irb"] = "RWA, IRB",
        ["rwa_ba_cva"] = "RWA, BA-CVA",
        ["rwa_sa_cva"] = "RWA, SA-CVA",
    };

    public static void Write(TextWriter writer, Stream summary)
    {
        using var document = JsonDocument.Parse(summary);
        var root = document.RootElement;
        if (root.GetProperty("format_version").GetInt32() != RunSummary.FormatVersion)
        {
            throw new InvalidDataException("The summary was written by another version of the product.");
        }

        string basis = $"on {root.GetProperty("as_of")}, in {Spelling.Printable(root.GetProperty("base_currency").ToString())}";
        if (root.GetProperty("kind").ValueEquals("what_if"))
        {
            writer.WriteLine($"{Counted(root.GetProperty("trades").GetInt32(), "trade")} added, {basis}");
            WriteChanges(writer, root);
        }
        else
        {
            writer.WriteLine($"{Counted(root.GetProperty("trades").GetInt32(), "trade")} in {Counted(root.GetProperty("netting_sets").GetInt32(), "netting set")}, {basis}");
            WriteTotals(writer, "Total", root);
            WriteCounterparties(writer, root);
        }

        WriteExceptions(writer, root);
    }

    private static string Counted(int count, string noun) => string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The figure under a key, which for ead and rwa_irb may also be ead and irb within rwa; null if there is none.</summary>
    private static string? Amount(JsonElement figures, string key)
    {
        if ((key == "ead" || key.StartsWith("rwa_", StringComparison.Ordinal)) && figures.TryGetProperty("rwa", out var rwa) && rwa.ValueKind == JsonValueKind.Object)
        {
            return Amount(rwa, key == "ead" ? key : key[4..]);
        }

        if (!figures.TryGetProperty(key, out var figure) || figure.ValueKind != JsonValueKind.Number)
        {
            return null;
        }

        double amount = Math.Round(figure.GetDouble(), 2) + 0.0;
        return amount.ToString(Math.Abs(amount) is > 0 and < 100 ? "N2" : "N0", CultureInfo.InvariantCulture);
    }

    private static void WriteTotals(TextWriter writer, string title, JsonElement figures)
    {
        var table = new TextTable(["<Bank", title]);
        foreach (var (key, name) in Titles)
        {
            if (Amount(figures, key) is { } amount)
            {
                table.Add([name, amount]);
            }
        }

        writer.WriteLine();
        table.Write(writer);
    }

    private static void WriteCounterparties(TextWriter writer, JsonElement root)
    {
        JsonElement[] largest = [.. root.GetProperty("largest_counterparties").EnumerateArray().Take(CounterpartiesShown)];
        if (largest.Length < 2)
        {
            return;
        }

        string[] keys = [.. Titles.Keys.Where(key => Amount(largest[0], key) is not null)];
        var table = new TextTable(["<Largest counterparties", .. keys.Select(key => Titles[key])]);
        foreach (var row in largest)
        {
            string name = row.GetProperty("id") + (row.GetProperty("complete").GetBoolean() ? "" : " (incomplete)");
            table.Add([name, .. keys.Select(key => Amount(row, key) ?? "")]);
        }

        writer.WriteLine();
        table.Write(writer);
    }

    private static void WriteChanges(TextWriter writer, JsonElement root)
    {
        var rows = root.GetProperty("netting_set_changes");
        if (rows.GetArrayLength() <= ChangesShown)
        {
            var table = new TextTable(["<Netting set", "<Measure", "Before", "After", "Change"]);
            foreach (var row in rows.EnumerateArray())
            {
                table.Add([$"{row.GetProperty("id")}", Titles[$"{row.GetProperty("measure")}"], Amount(row, "before") ?? "", Amount(row, "after") ?? "", Amount(row, "change") ?? ""]);
            }

            writer.WriteLine();
            table.Write(writer);
        }

        WriteTotals(writer, "Change", root.GetProperty("change"));
    }

    private static void WriteExceptions(TextWriter writer, JsonElement root)
    {
        List<string> notes = [];
        if (root.GetProperty("left_out").GetArrayLength() is > 0 and var leftOut)
        {
            notes.Add($"INCOMPLETE: these totals lack {Counted(leftOut, "trade")}, listed in {ResultNames.LeftOut}.csv.");
        }

        if (!root.GetProperty("calibration").GetProperty("matched").GetBoolean())
        {
            notes.Add($"Some quotes are NOT matched: see calibration in {ResultNames.Summary}.");
        }

        if (root.GetProperty("matured").GetArrayLength() is > 0 and var matured)
        {
            notes.Add($"Matured, and so worth zero: {Counted(matured, "trade")}, listed in {ResultNames.Summary}.");
        }

        if (root.TryGetProperty("not_simulated", out var tabled) && tabled.ValueKind == JsonValueKind.Object)
        {
            notes.Add($"Counted only in SA-CCR and RWA: {Counted(tabled.GetProperty("trades").GetArrayLength(), "trade")} given by regulatory terms.");
        }

        if (notes.Count > 0)
        {
            writer.WriteLine();
            notes.ForEach(writer.WriteLine);
        }
    }
}
