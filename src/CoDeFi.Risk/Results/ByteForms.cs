namespace CoDeFi.Risk;

internal static class ByteForms
{
    public static ByteWriter WriteColumns(this ByteWriter writer, double[][] columns) => writer.WriteList(columns, (w, column) => w.WriteArray<double>(column));

    public static double[][] ReadColumns(this ByteReader reader) => reader.ReadList(r => r.ReadArray<double>());
}
