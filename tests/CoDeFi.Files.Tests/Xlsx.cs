using System.Globalization;
using System.IO.Compression;
using System.Security;

namespace CoDeFi.Files.Tests;

/// <summary>Writes workbooks by ECMA-376, with shared strings and date styles as spreadsheet programs store them.</summary>
internal sealed class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private readonly List<(string Name, string Xml, bool IsHidden)> sheets = [];
    private readonly List<string> texts = [];

    public bool CountsFrom1904 { get; init; }

    public bool AwaitsCalculation { get; init; }

    /// <summary>The format of a <see cref="Raw"/> cell.</summary>
    public string RawFormat { get; init; } = "General";

    /// <summary>A table's cells as a spreadsheet would type them.</summary>
    public static object?[][] Cells(string csv) => [.. csv.TrimEnd().Split('\n').Select(line => line.Split(',').Select(object? (cell) =>
        cell.Length == 0 ? null
        : double.TryParse(cell, CultureInfo.InvariantCulture, out double number) ? number
        : DateOnly.TryParseExact(cell, "O", out var date) ? date
        : cell).ToArray())];

    public Xlsx Sheet(string name, object?[][] rows, string? merged = null, bool isHidden = false)
    {
        var stored = rows.Index().Where(row => row.Item.Length > 0)
            .Select(row => $"<row r='{row.Index + 1}'>{string.Concat(row.Item.Select((cell, column) => Cell($"{(char)('A' + column)}{row.Index + 1}", cell)))}</row>");
        string merges = merged is null ? "" : $"<mergeCells><mergeCell ref='{merged}'/></mergeCells>";
        sheets.Add((name, $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(stored)}</sheetData>{merges}</worksheet>", isHidden));
        return this;
    }

    public byte[] ToBytes(Func<string, string>? damage = null)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in Parts())
            {
                using var writer = new StreamWriter(archive.CreateEntry("xl/" + name).Open());
                writer.Write(damage?.Invoke(xml) ?? xml);
            }
        }

        return bytes.ToArray();
    }

    private IEnumerable<(string, string)> Parts() =>
    [
        ("workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Links}'><workbookPr date1904='{(CountsFrom1904 ? 1 : 0)}'/><sheets>"
            + string.Concat(sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' state='{(sheet.IsHidden ? "hidden" : "visible")}' r:id='s{i}'/>"))
            + $"</sheets><calcPr fullCalcOnLoad='{(AwaitsCalculation ? 1 : 0)}'/></workbook>"),
        ("_rels/workbook.xml.rels", "<Relationships>"
            + string.Concat(sheets.Select((_, i) => $"<Relationship Id='s{i}' Type='{Links}/worksheet' Target='worksheets/sheet{i}.xml'/>"))
            + $"<Relationship Id='t' Type='{Links}/sharedStrings' Target='/xl/sharedStrings.xml'/><Relationship Id='y' Type='{Links}/styles' Target='styles.xml'/></Relationships>"),
        ("styles.xml", $"<styleSheet xmlns='{Main}'><numFmts><numFmt numFmtId='164' formatCode='#,##0 \"USD\";[Red]-#,##0'/>"
            + $"<numFmt numFmtId='165' formatCode='{RawFormat}'/></numFmts>"
            + "<cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>"),
        ("sharedStrings.xml", $"<sst xmlns='{Main}'>"
            + string.Concat(texts.Select(text => $"<si><r><t>{SecurityElement.Escape(text[..1])}</t></r><r><t>{SecurityElement.Escape(text[1..])}</t></r><rPh><t>x</t></rPh></si>")) + "</sst>"),
        .. sheets.Select((sheet, i) => ($"worksheets/sheet{i}.xml", sheet.Xml)),
    ];

    private string Cell(string place, object? value)
    {
        switch (value)
        {
            case string text:
                texts.Add(text);
                return $"<c r='{place}' t='s'><v>{texts.Count - 1}</v></c>";
            case DateOnly date:
                return $"<c r='{place}' s='1'><v>{date.DayNumber - new DateOnly(1899, 12, 30).DayNumber - (CountsFrom1904 ? 1462 : 0)}</v></c>";
            case double number:
                return $"<c r='{place}' s='2'><v>{number.ToString("G17", CultureInfo.InvariantCulture)}</v></c>";
            default:
                return value is Raw raw ? $"<c r='{place}' s='3' t='{raw.Type}'>{raw.Xml}</c>" : "";
        }
    }

    /// <summary>A cell as it is stored.</summary>
    public sealed record Raw(string Type, string Xml);
}
