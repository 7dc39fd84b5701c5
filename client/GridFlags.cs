using System.CommandLine;
using CoDeFi.Grid;

namespace CoDeFi.Client;

/// <summary>The flags that say where work runs: in this process, or on a cluster.</summary>
internal sealed class GridFlags
{
    private readonly Option<string> cluster = new("--cluster") { HelpName = "HOST:PORT[,…]", Description = "The gateways of a cluster's silos." };
    private readonly Option<string> certificate = TlsFlag("certificate", "FILE", "Your PEM certificate, for a cluster with TLS");
    private readonly Option<string> key = TlsFlag("key", "FILE", "Its PEM private key");
    private readonly Option<string> authority = TlsFlag("ca", "FILE", "The authority that signs the silos' certificates");
    private readonly Option<string> siloName = TlsFlag("name", "NAME", $"The name in the silos' certificates, by default {MutualTls.DefaultSiloName}");
    private readonly Option<string> clusterId = new("--cluster-id") { HelpName = "NAME", Description = "The silos' --cluster-id, by default codefi (or CODEFI_CLUSTER_ID)." };
    private readonly Option<int?> threads = new("--threads") { HelpName = "N", Description = "Compute threads without --cluster. Default: one for each processor." };

    /// <param name="clusterOnly">The command has no meaning for a silo in this process.</param>
    public GridFlags(Command command, bool clusterOnly = false)
    {
        cluster.Required = clusterOnly;
        Option[] flags = [.. clusterOnly ? [] : new[] { threads }, cluster, clusterId, certificate, key, authority, siloName];
        Array.ForEach(flags, command.Options.Add);
    }

    public bool NameCluster(ParseResult flags) => flags.GetValue(cluster) is not null;

    /// <param name="stateFolder">Where a silo in this process keeps finished work, if anywhere.</param>
    public async Task<GridSession> OpenAsync(ParseResult flags, string? stateFolder, CancellationToken cancellation)
    {
        if (flags.GetValue(cluster) is not { } gateways)
        {
            var count = flags.GetValue(threads) ?? Environment.ProcessorCount;
            return count is >= 1 and <= 1024
                ? GridSession.Embedded(stateFolder, new GridOptions { Threads = count })
                : throw new InputException("", "--threads", "must be from 1 to 1024.");
        }

        var tls = MutualTls.Load(Setting(flags, certificate), Setting(flags, key), Setting(flags, authority), Setting(flags, siloName));
        return await ClusterConnection.OpenAsync(gateways, Setting(flags, clusterId) ?? "codefi", tls, cancellation);
    }

    private static Option<string> TlsFlag(string name, string placeholder, string description) =>
        new($"--tls-{name}") { HelpName = placeholder, Description = $"{description} (or {SettingNames.VariableOf($"--tls-{name}")})." };

    private static string? Setting(ParseResult flags, Option<string> flag) =>
        flags.GetValue(flag) ?? (Environment.GetEnvironmentVariable(SettingNames.VariableOf(flag.Name)) is { Length: > 0 } value ? value : null);
}
