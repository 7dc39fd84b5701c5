using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.IdentityModel.Tokens;

namespace CoDeFi.EndToEnd.Tests;

/// <summary>Publishes one signing key on loopback, as OpenID Connect Discovery 1.0 (section 4) and RFC 7517 describe.</summary>
internal sealed class TokenIssuer : IAsyncDisposable
{
    private readonly WebApplication server;
    private readonly X509Certificate2 certificate;

    private TokenIssuer(TestAuthority authority, ECDsa signer)
    {
        certificate = X509Certificate2.CreateFromPemFile(authority["silo.crt"], authority["silo.key"]);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel => kestrel.Listen(System.Net.IPAddress.Loopback, 0, listener => listener.UseHttps(certificate)));
        server = builder.Build();

        var point = signer.ExportParameters(includePrivateParameters: false).Q;
        var key = new { kty = "EC", crv = "P-256", use = "sig", x = Base64UrlEncoder.Encode(point.X), y = Base64UrlEncoder.Encode(point.Y) };
        server.Run(context => context.Request.Path == "/.well-known/openid-configuration"
            ? context.Response.WriteAsJsonAsync(new { issuer = Url, jwks_uri = $"{Url}/keys" })
            : context.Response.WriteAsJsonAsync(new { keys = new[] { key } }));
    }

    public string Url => server.Urls.Single();

    public static async Task<TokenIssuer> StartAsync(TestAuthority authority, ECDsa signer)
    {
        var issuer = new TokenIssuer(authority, signer);
        await issuer.server.StartAsync();
        return issuer;
    }

    public async ValueTask DisposeAsync()
    {
        await server.DisposeAsync();
        certificate.Dispose();
    }
}
