namespace CoDeFi.Risk;

/// <summary>One trade's figures, in the base currency.</summary>
/// <param name="CvaShare">May be negative. A netting set's shares add up to its CVA.</param>
/// <param name="IsMatured">Nothing is left to pay, so the trade is worth zero.</param>
internal sealed record TradeResult(string Id, double Npv, double CvaShare, bool IsMatured);

/// <summary>Everything the simulation says about one netting set, in the base currency.</summary>
/// <param name="Trades">In ordinal order of id.</param>
internal sealed record NettingSetResult(string Id, string Counterparty, TradeResult[] Trades)
{
    private const byte Version = 1;

    public double Npv => Trades.Sum(trade => trade.Npv);

    /// <summary>Null when the run's measures need no exposure.</summary>
    public NettingSetExposure? Exposure { get; init; }

    /// <summary>Gains up to the VaR horizon on the scenarios that all sets share; null when VaR is not asked for.</summary>
    public float[]? HorizonGains { get; init; }

    public TailRisk? TailRisk => HorizonGains is null ? null : Risk.TailRisk.Of(Array.ConvertAll(HorizonGains, gain => (double)gain));

    public static NettingSetResult FromBytes(ReadOnlyMemory<byte> bytes)
    {
        var reader = new ByteReader(bytes).RequireVersion(Version);
        return new NettingSetResult(
            reader.ReadText(), reader.ReadText(), reader.ReadList(r => new TradeResult(r.ReadText(), r.Read<double>(), r.Read<double>(), r.Read<bool>())))
        {
            Exposure = reader.Read<bool>() ? NettingSetExposure.Read(reader) : null,
            HorizonGains = reader.Read<bool>() ? reader.ReadArray<float>() : null,
        };
    }

    public byte[] ToBytes()
    {
        var writer = new ByteWriter(32768).Write(Version).WriteText(Id).WriteText(Counterparty);
        writer.WriteList(Trades, (w, trade) => w.WriteText(trade.Id).Write(trade.Npv).Write(trade.CvaShare).Write(trade.IsMatured));
        writer.Write(Exposure is not null);
        Exposure?.Write(writer);
        return (HorizonGains is null ? writer.Write(false) : writer.Write(true).WriteArray<float>(HorizonGains)).ToArray();
    }
}
