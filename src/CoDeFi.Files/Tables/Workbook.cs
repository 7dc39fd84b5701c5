using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace CoDeFi.Files;

/// <summary>
/// An xlsx file (ECMA-376), whose sheets can be streamed any number of times. It is read here because ExcelDataReader 3.6
/// shows #REF! and uncomputed formulas as blank cells, which would silently become defaults.
/// </summary>
internal sealed class Workbook
{
    private static readonly XmlReaderSettings Settings = new() { CloseInput = true, DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null };

    private readonly MemoryStream content;
    private readonly ProblemLog log;
    private readonly List<(string Name, bool IsHidden, string Part)> sheets = [];
    private readonly List<string> sharedTexts = [];
    private readonly List<NumberFormat> formats = [];

    public Workbook(InputFile file, ProblemLog log)
    {
        this.log = log;
        using var stream = file.Open();
        content = InputLimits.ReadAtMost(stream, InputLimits.WorkbookBytes)
            ?? throw log.Refusal("", $"A workbook may have at most {InputLimits.WorkbookBytes >> 20} MB. Save the table as CSV.");
        Guard(ReadParts);
    }

    public IEnumerable<(string Name, bool IsHidden)> Sheets => sheets.Select(sheet => (sheet.Name, sheet.IsHidden));

    public bool CountsFrom1904 { get; private set; }

    /// <summary>Whether it asks for all its formulas to be computed on opening. Scripts do, and store zero for what they do not know.</summary>
    public bool AwaitsCalculation { get; private set; }

    /// <summary>The text of the string item or inline string that the reader stands on, without its phonetic guide.</summary>
    public static string RichText(XmlReader xml)
    {
        var text = new StringBuilder();
        using var item = xml.ReadSubtree();
        while (!item.EOF)
        {
            if (item is { NodeType: XmlNodeType.Element, LocalName: "t" })
            {
                text.Append(item.ReadElementContentAsString());
            }
            else if (item.LocalName == "rPh")
            {
                item.Skip();
            }
            else
            {
                item.Read();
            }
        }

        // Characters that XML cannot hold are stored as _x000D_.
        string stored = text.ToString();
        return stored.Contains("_x", StringComparison.Ordinal) ? XmlConvert.DecodeName(stored) : stored;
    }

    public RowSource Open(int sheet) => Guard(() => new WorkbookRows(this, OpenPart(Archive(), sheets[sheet].Part), log));

    public string SharedText(int index) => sharedTexts[index];

    /// <summary>A stored number as text that means what its style shows.</summary>
    public string Shown(double number, int style)
    {
        var format = formats.ElementAtOrDefault(style);
        if (!format.IsDate || number is not (>= 0 and < 2_000_000))
        {
            return number.ToString(CultureInfo.InvariantCulture) + format.Unit;
        }

        var date = (CountsFrom1904 ? new DateTime(1904, 1, 1) : new DateTime(1899, 12, 30)).AddSeconds(Math.Round(number * 86_400));
        return date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture);
    }

    /// <summary>Turns the faults of a damaged file into a message.</summary>
    public T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or XmlException or FormatException or OverflowException
            or ArgumentException or InvalidOperationException or NotSupportedException or IOException)
        {
            throw log.Refusal("", $"This is not an xlsx workbook, or it is damaged or has a password: {Spelling.Printable(error.Message)}");
        }
    }

    private static XmlReader OpenPart(ZipArchive archive, string name) => XmlReader.Create(Part(archive, name).Open(), Settings);

    private static ZipArchiveEntry Part(ZipArchive archive, string name) =>
        archive.Entries.FirstOrDefault(part => part.FullName.Replace('\\', '/').Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InvalidDataException($"It lacks the part {name}.");

    /// <summary>The elements of a small part, by their names without namespace, which differs in strict workbooks.</summary>
    private static ILookup<string, XElement> Elements(ZipArchive archive, string name)
    {
        if (Part(archive, name).Length > InputLimits.JsonBytes)
        {
            throw new InvalidDataException($"Its part {name} unpacks to more than {InputLimits.JsonBytes >> 20} MB.");
        }

        using var xml = OpenPart(archive, name);
        return XDocument.Load(xml).Descendants().ToLookup(element => element.Name.LocalName);
    }

    private static string Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value ?? "";

    private ZipArchive Archive() => new(new MemoryStream(content.GetBuffer(), 0, (int)content.Length, writable: false));

    private bool ReadParts()
    {
        using var archive = Archive();
        if (archive.Entries.Sum(part => (double)part.Length) > InputLimits.UnpackedWorkbookBytes)
        {
            throw log.Refusal("", $"A workbook may unpack to at most {InputLimits.UnpackedWorkbookBytes >> 30} GB. Save the table as CSV.");
        }

        var links = Elements(archive, "xl/_rels/workbook.xml.rels")["Relationship"]
            .Select(link => (Id: Attribute(link, "Id"), Kind: Attribute(link, "Type").Split('/')[^1], Target: Attribute(link, "Target")))
            .ToLookup(link => link.Kind, link => (link.Id, Part: link.Target.StartsWith('/') ? link.Target[1..] : "xl/" + link.Target));
        var book = Elements(archive, "xl/workbook.xml");
        sheets.AddRange(book["sheet"].Join(
            links["worksheet"], sheet => Attribute(sheet, "id"), link => link.Id, (sheet, link) => (Attribute(sheet, "name"), Attribute(sheet, "state") is "hidden" or "veryHidden", link.Part)));
        CountsFrom1904 = book["workbookPr"].Any(properties => Attribute(properties, "date1904") is "1" or "true");
        AwaitsCalculation = book["calcPr"].Any(properties => Attribute(properties, "fullCalcOnLoad") is "1" or "true");
        foreach (var (_, part) in links["styles"].Take(1))
        {
            ReadStyles(Elements(archive, part));
        }

        foreach (var (_, part) in links["sharedStrings"].Take(1))
        {
            ReadSharedTexts(archive, part);
        }

        return true;
    }

    private void ReadStyles(ILookup<string, XElement> styles)
    {
        var custom = styles["numFmts"].Elements().ToLookup(format => Attribute(format, "numFmtId"), format => Attribute(format, "formatCode"));
        foreach (string id in styles["cellXfs"].Elements().Select(style => Attribute(style, "numFmtId")))
        {
            formats.Add(custom[id].FirstOrDefault() is { } code ? NumberFormat.Custom(code) : NumberFormat.BuiltIn(id));
        }
    }

    private void ReadSharedTexts(ZipArchive archive, string part)
    {
        if (Part(archive, part).Length > InputLimits.WorkbookBytes)
        {
            throw log.Refusal("", $"A workbook may hold at most {InputLimits.WorkbookBytes >> 20} MB of text. Save the table as CSV.");
        }

        using var xml = OpenPart(archive, part);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "si" })
            {
                sharedTexts.Add(RichText(xml));
            }
        }
    }
}
