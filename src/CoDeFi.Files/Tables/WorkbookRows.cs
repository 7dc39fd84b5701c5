using System.Xml;

namespace CoDeFi.Files;

/// <summary>The rows of one sheet of a workbook, which stores neither blank rows nor blank cells.</summary>
internal sealed class WorkbookRows(Workbook workbook, XmlReader xml, ProblemLog log) : RowSource(log)
{
    /// <summary>Stands for a formula that a script wrote and no spreadsheet program has computed.</summary>
    public const string Uncomputed = "#formula without a stored value";

    /// <summary>The number of the stored row that the reader stands on.</summary>
    private int storedRow;

    public override bool CountsFrom1904 => workbook.CountsFrom1904;

    public override void Dispose() => xml.Dispose();

    protected override bool ReadRow() => workbook.Guard(() =>
    {
        if (storedRow < Number && !FindRow())
        {
            return false;
        }

        if (storedRow == Number && !xml.IsEmptyElement)
        {
            for (int depth = xml.Depth; xml.Read() && xml.Depth > depth;)
            {
                if (xml is { NodeType: XmlNodeType.Element, LocalName: "c", IsEmptyElement: false })
                {
                    ReadCell();
                }
            }
        }

        return true;
    });

    private static int ColumnOf(string reference) =>
        reference.TakeWhile(char.IsAsciiLetterUpper).Take(4).Aggregate(0, (column, letter) => (26 * column) + letter - 'A' + 1) - 1;

    private static int RowOf(string reference) => XmlConvert.ToInt32(string.Concat(reference.SkipWhile(char.IsAsciiLetter)));

    private bool FindRow()
    {
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                storedRow = xml.GetAttribute("r") is { } number ? Math.Max(XmlConvert.ToInt32(number), Number) : Number;
                return true;
            }

            if (xml is { NodeType: XmlNodeType.Element, LocalName: "mergeCell" } && xml.GetAttribute("ref") is { } range)
            {
                CheckMerge(range);
            }
        }

        return false;
    }

    /// <summary>Merged cells show their value in every row but store it in the first, and are listed only after the rows.</summary>
    private void CheckMerge(string range)
    {
        if (HeaderRow > 0 && range.Split(':') is [var first, var last] && RowOf(first) > HeaderRow && first != last)
        {
            throw Log.Refusal($"cells {Spelling.Printable(first)} to {Spelling.Printable(last)}", "Merged cells hold their value only once. Unmerge them and fill each cell.");
        }
    }

    private void ReadCell()
    {
        int column = xml.GetAttribute("r") is { } reference ? ColumnOf(reference) : Count;
        string? type = xml.GetAttribute("t");
        int style = xml.GetAttribute("s") is { } index ? XmlConvert.ToInt32(index) : 0;
        string? stored = StoredValue(out bool hasFormula);
        for (int blank = Count; blank < Math.Min(column, InputLimits.Columns); blank++)
        {
            EndCell();
        }

        bool isMissing = stored is null || (stored.Length == 0 && type != "str") || (hasFormula && workbook.AwaitsCalculation && stored == "0" && type is null or "n");
        Append(type switch
        {
            _ when isMissing => hasFormula ? Uncomputed : "",
            "s" => workbook.SharedText(XmlConvert.ToInt32(stored!)),
            "b" => stored == "0" ? "FALSE" : "TRUE",
            null or "n" => workbook.Shown(XmlConvert.ToDouble(stored!), style),
            _ => stored,
        });
        EndCell(isTyped: type is null or "n" or "d");
    }

    /// <summary>Reads to the end of the cell.</summary>
    private string? StoredValue(out bool hasFormula)
    {
        string? value = null;
        hasFormula = false;
        int depth = xml.Depth;
        xml.Read();
        while (xml.Depth > depth)
        {
            string name = xml.NodeType == XmlNodeType.Element ? xml.LocalName : "";
            hasFormula |= name == "f";
            if (name == "v")
            {
                value = xml.ReadElementContentAsString();
                continue;
            }

            value = name == "is" ? Workbook.RichText(xml) : value;
            xml.Read();
        }

        return value;
    }
}
