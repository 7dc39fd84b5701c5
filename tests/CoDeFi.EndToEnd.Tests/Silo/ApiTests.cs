using System.Net;
using System.Text.Json;

namespace CoDeFi.EndToEnd.Tests;

[Collection(nameof(Servers))]
public sealed class ApiTests(Servers servers) : IDisposable
{
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false }) { DefaultRequestHeaders = { ExpectContinue = true } };

    [Fact]
    public async Task A_book_is_submitted_followed_downloaded_cancelled_and_deleted()
    {
        await using var cluster = await servers.NewClusterAsync();
        using var scratch = new ScratchFolder();
        http.BaseAddress = (await cluster.StartAsync(1))[0].Http;

        var run = await SubmitAsync("", Book());
        Assert.Equal("completed", Text(await EndOfAsync(run), "state"));
        foreach (var file in (await AskAsync(HttpMethod.Get, $"{run}/results")).EnumerateArray())
        {
            await File.WriteAllBytesAsync(scratch[Text(file, "name")], await http.GetByteArrayAsync(Text(file, "url"), TestContext.Current.CancellationToken), TestContext.Current.CancellationToken);
        }

        await servers.AssertUndisturbedAsync(scratch.Root);
        await AskAsync(HttpMethod.Get, $"{run}/results/..%2F..%2Fsecret", HttpStatusCode.NotFound);

        // Minutes of work, so that it cannot end before it is cancelled.
        var longRun = await SubmitAsync("?sensitivities=true", Upload([.. BookFiles().Where(file => file.Name != "run.json"), ("run.json", """{"scenarios": 32768}"""u8.ToArray())]));
        Assert.Equal("cancelled", Text(await AskAsync(HttpMethod.Post, $"{longRun}/cancel"), "state"));
        await AskAsync(HttpMethod.Get, $"{longRun}/results", HttpStatusCode.Conflict);

        await AskAsync(HttpMethod.Delete, run, HttpStatusCode.NoContent);
        await AskAsync(HttpMethod.Get, run, HttpStatusCode.NotFound);
        Assert.EndsWith(Text(Assert.Single((await AskAsync(HttpMethod.Get, "/v1/runs")).EnumerateArray()), "id"), longRun);

        var paths = (await AskAsync(HttpMethod.Get, "/openapi.json")).GetProperty("paths").EnumerateObject().Select(path => path.Name);
        Assert.Empty(new[] { "/v1/runs", "/v1/runs/{id}", "/v1/runs/{id}/cancel", "/v1/runs/{id}/results", "/v1/runs/{id}/results/{file}" }.Except(paths));
    }

    [Fact]
    public async Task Bad_requests_are_refused_with_their_cause()
    {
        await using var cluster = await servers.NewClusterAsync();
        http.BaseAddress = (await cluster.StartAsync(1, silo => silo.Environment["CODEFI_MAX_INPUT_MB"] = "1"))[0].Http;

        Assert.Contains("not a plain file name", await RefusalAsync("", Upload(("../market.json", [1])), HttpStatusCode.BadRequest));
        Assert.Contains("Two input files", await RefusalAsync("", Upload(("market.json", [1]), ("market.json", [2])), HttpStatusCode.BadRequest));
        Assert.Contains("no option 'keepgoing'", await RefusalAsync("?keepgoing=true", Book(), HttpStatusCode.BadRequest));
        Assert.Contains("1048576", await RefusalAsync("", Upload(("trades.csv", new byte[2 << 20])), HttpStatusCode.RequestEntityTooLarge));
        await AskAsync(HttpMethod.Post, "/v1/runs", HttpStatusCode.UnsupportedMediaType, new StringContent("text"));
        Assert.Empty((await AskAsync(HttpMethod.Get, "/v1/runs")).EnumerateArray());

        var rejected = await EndOfAsync(await SubmitAsync("", Upload(("market.json", "{"u8.ToArray()))));
        Assert.Equal("rejected", Text(rejected, "state"));
        Assert.Contains(rejected.GetProperty("problems").EnumerateArray(), problem => (Text(problem, "file"), Text(problem, "severity")) == ("market.json", "error"));

        await Sql.RunAsync(cluster.Database, "ALTER TABLE files ADD CHECK (false) NOT VALID");
        Assert.StartsWith("The run store refused", await RefusalAsync("", Upload(("market.json", [1])), HttpStatusCode.ServiceUnavailable));
        Assert.Contains("The run store refused", (await cluster.CodefiAsync("run", servers.Book, "--detach")).Expect(1).Errors);

        // A page of another site, in the user's browser, gets nowhere although loopback asks for no key.
        http.DefaultRequestHeaders.Host = "other.example";
        await AskAsync(HttpMethod.Get, "/v1/runs", HttpStatusCode.Forbidden);
        http.DefaultRequestHeaders.Host = null;
        http.DefaultRequestHeaders.Add("Origin", "https://other.example");
        await RefusalAsync("", Book(), HttpStatusCode.Forbidden);
    }

    public void Dispose() => http.Dispose();

    private static string Text(JsonElement json, string name) => json.GetProperty(name).GetString()!;

    private static MultipartFormDataContent Upload(params IEnumerable<(string Name, byte[] Bytes)> files)
    {
        var form = new MultipartFormDataContent();
        foreach (var (name, bytes) in files)
        {
            form.Add(new ByteArrayContent(bytes), "files", name);
        }

        return form;
    }

    private MultipartFormDataContent Book() => Upload(BookFiles());

    private IEnumerable<(string Name, byte[] Bytes)> BookFiles() => Directory.GetFiles(servers.Book).Select(path => (Path.GetFileName(path), File.ReadAllBytes(path)));

    private async Task<string> SubmitAsync(string query, HttpContent files) =>
        $"/v1/runs/{Text(await AskAsync(HttpMethod.Post, $"/v1/runs{query}", HttpStatusCode.Accepted, files), "id")}";

    private async Task<string> RefusalAsync(string query, HttpContent files, HttpStatusCode expected) =>
        Text(await AskAsync(HttpMethod.Post, $"/v1/runs{query}", expected, files), "detail");

    private async Task<JsonElement> EndOfAsync(string run)
    {
        await Eventually.HoldsAsync(async () => Text(await AskAsync(HttpMethod.Get, run), "state") != "running");
        return await AskAsync(HttpMethod.Get, run);
    }

    private async Task<JsonElement> AskAsync(HttpMethod method, string path, HttpStatusCode expected = HttpStatusCode.OK, HttpContent? body = null)
    {
        using var request = new HttpRequestMessage(method, path) { Content = body };
        using var response = await http.SendAsync(request);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == expected, $"{method} {path} gave {response.StatusCode}, not {expected}: {text}");
        return text.Length > 0 ? JsonElement.Parse(text) : default;
    }
}
