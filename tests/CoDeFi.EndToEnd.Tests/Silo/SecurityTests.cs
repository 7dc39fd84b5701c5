using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace CoDeFi.EndToEnd.Tests;

[Collection(nameof(Servers))]
public class SecurityTests(Servers servers)
{
    private const string Key = "a-key-for-this-test-only";
    private const string Issuer = "issuer-of-this-test";

    [Fact]
    public async Task Silos_under_mutual_tls_serve_their_authoritys_clients_and_no_others()
    {
        await using var cluster = await servers.NewClusterAsync();
        using var scratch = new ScratchFolder();
        using var ours = await TestAuthority.CreateAsync();
        using var theirs = await TestAuthority.CreateAsync();
        SiloProcess[] silos = [cluster.Launch(silo => ours.Equip(silo, "silo")), cluster.Launch(silo => ours.Equip(silo, "silo"))];
        using var browser = ours.Browser(silos[0].Http);
        await Task.WhenAll(silos.Select(silo => silo.ReadyAsync(browser)));

        (await Product.RunAsync(ours.Equip(cluster.Codefi("run", servers.Book, "--out", scratch["out"]), "client"))).Expect();
        await servers.AssertUndisturbedAsync(scratch["out"]);

        ProcessStartInfo[] refused =
        [
            cluster.Codefi("status"),
            theirs.Equip(cluster.Codefi("status"), "client", trusted: ours),
            ours.Equip(cluster.Codefi("status"), "client", trusted: theirs),
            ours.Equip(cluster.Codefi("status", "--tls-name", "another-name"), "client"),
        ];
        Assert.All(await Task.WhenAll(refused.Select(Product.RunAsync)), outcome => Assert.Contains("accepted the connection", outcome.Expect(1).Errors));

        // A dead silo would have given the same message.
        Assert.Contains("completed", (await Product.RunAsync(ours.Equip(cluster.Codefi("status"), "client"))).Expect().Output);
    }

    [Fact]
    public async Task Every_route_but_health_needs_a_key_or_a_valid_token_and_no_secret_is_logged()
    {
        await using var cluster = await servers.NewClusterAsync();
        using var scratch = new ScratchFolder();
        using var authority = await TestAuthority.CreateAsync();
        using ECDsa signer = ECDsa.Create(ECCurve.NamedCurves.nistP256), stranger = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var silo = cluster.Launch(command =>
        {
            var settings = authority.Equip(command, "silo").Environment;
            (settings["CODEFI_API_KEY"], settings["CODEFI_DASHBOARD"], settings["CODEFI_LOG_LEVEL"]) = (Key, "true", "debug");
            (settings["CODEFI_JWT_ISSUER"], settings["CODEFI_JWT_AUDIENCE"]) = (Issuer, "codefi");
            settings["CODEFI_JWT_PUBLIC_KEY"] = scratch.Write("issuer.pem", signer.ExportSubjectPublicKeyInfoPem());
        });
        using var browser = authority.Browser(silo.Http);
        await silo.ReadyAsync(browser);

        (string, string)[] good = [("X-Api-Key", Key), Bearer(Key), ("Authorization", $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"me:{Key}"))}"), Token(signer)];
        (string, string)[] bad = [("Accept", "*/*"), ("X-Api-Key", Key[..^1]), Bearer("x"), Token(stranger), Token(signer, audience: "other"), Token(signer, hoursLeft: -1)];
        foreach (var path in new[] { "/v1/runs", "/metrics", "/openapi.json", "/dashboard/" })
        {
            Assert.All(await Task.WhenAll(good.Select(header => StatusAsync(browser, path, header))), status => Assert.Equal(HttpStatusCode.OK, status));
            Assert.All(await Task.WhenAll(bad.Select(header => StatusAsync(browser, path, header))), status => Assert.Equal(HttpStatusCode.Unauthorized, status));
        }

        Assert.Equal(HttpStatusCode.OK, await StatusAsync(browser, "/health/live", bad[0]));
        Assert.Contains("Debug", silo.Log);
        Assert.All([Key, Secret(cluster.Database, ';'), Secret(cluster.Membership, ',')], secret => Assert.DoesNotContain(secret, silo.Log));
    }

    [Fact]
    public async Task Without_a_key_of_its_own_a_silo_finds_the_issuers_by_discovery()
    {
        await using var cluster = await servers.NewClusterAsync();
        using var authority = await TestAuthority.CreateAsync();
        using ECDsa signer = ECDsa.Create(ECCurve.NamedCurves.nistP256), stranger = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        await using var issuer = await TokenIssuer.StartAsync(authority, signer);
        var silo = cluster.Launch(command =>
        {
            var settings = authority.Equip(command, "silo").Environment;
            (settings["CODEFI_JWT_ISSUER"], settings["CODEFI_JWT_AUDIENCE"]) = (issuer.Url, "codefi");
            (settings["SSL_CERT_FILE"], settings["no_proxy"]) = (authority["ca.crt"], "127.0.0.1");
        });
        using var browser = authority.Browser(silo.Http);
        await silo.ReadyAsync(browser);

        Assert.Equal(HttpStatusCode.OK, await StatusAsync(browser, "/v1/runs", Token(signer, issuer: issuer.Url)));
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(browser, "/v1/runs", Token(stranger, issuer: issuer.Url)));
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(browser, "/v1/runs", Token(signer)));
    }

    private static string Secret(string connection, char separator) =>
        connection.Split(separator).Single(part => part.StartsWith("password=", StringComparison.OrdinalIgnoreCase))["password=".Length..];

    private static (string, string) Bearer(string text) => ("Authorization", $"Bearer {text}");

    private static (string, string) Token(ECDsa signer, string audience = "codefi", int hoursLeft = 1, string issuer = Issuer) =>
        Bearer(new JsonWebTokenHandler().CreateToken(new SecurityTokenDescriptor
        {
            Issuer = issuer,
            Audience = audience,
            NotBefore = DateTime.UtcNow.AddHours(-2),
            Expires = DateTime.UtcNow.AddHours(hoursLeft),
            SigningCredentials = new SigningCredentials(new ECDsaSecurityKey(signer), SecurityAlgorithms.EcdsaSha256),
        }));

    private static async Task<HttpStatusCode> StatusAsync(HttpClient browser, string path, (string Name, string Value) header)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path) { Headers = { { header.Name, header.Value } } };
        using var response = await browser.SendAsync(request);
        return response.StatusCode;
    }
}
