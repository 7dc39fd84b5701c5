using CoDeFi.Grid;
using CoDeFi.Grid.Contracts;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace CoDeFi.Silo.Api;

/// <summary>The HTTP API: submit a book, follow it, fetch its results, cancel it, delete it.</summary>
internal static class RunRoutes
{
    private const string Root = "/v1/runs";

    public static void MapRuns(this IEndpointRouteBuilder routes)
    {
        var runs = routes.MapGroup(Root).WithTags("runs").AddEndpointFilter(Refusals.TranslateAsync)
            .ProducesProblem(StatusCodes.Status401Unauthorized).ProducesProblem(StatusCodes.Status503ServiceUnavailable);
        runs.MapPost("", SubmitAsync).WithName("submit").WithSummary("Starts a run on the uploaded files of a book.")
            .Accepts<BookUpload>("multipart/form-data")
            .ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status413PayloadTooLarge);
        runs.MapGet("", ListAsync).WithName("list").WithSummary("The newest runs.");

        var run = runs.MapGroup("/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        run.MapGet("", StatusAsync).WithName("status").WithSummary("A run's state, progress and input problems.");
        run.MapPost("/cancel", CancelAsync).WithName("cancel").WithSummary("Stops a run. One that has ended stays as it is.");
        run.MapDelete("", DeleteAsync).WithName("delete").WithSummary("Removes a run that has ended, with its inputs and results.")
            .ProducesProblem(StatusCodes.Status409Conflict);
        run.MapGet("/results", ResultsAsync).WithName("results").WithSummary("The result files of a completed run.")
            .ProducesProblem(StatusCodes.Status409Conflict);
        run.MapGet("/results/{file}", DownloadAsync).WithName("download").WithSummary("One result file.")
            .Produces<Stream>(contentType: "application/octet-stream").ProducesProblem(StatusCodes.Status409Conflict);
    }

    private static async Task<Accepted<RunView>> SubmitAsync(HttpRequest request, [AsParameters] RunQuery query, [FromServices] GridClient grid, CancellationToken cancellation)
    {
        RunQuery.RefuseUnknownKeys(request.Query);
        var id = await grid.SubmitAsync(query.ToOptions(), BookUpload.ReadAsync(request, cancellation), cancellation);
        return TypedResults.Accepted($"{Root}/{id}", await StatusAsync(id, grid, cancellation));
    }

    private static async Task<RunView[]> ListAsync([FromServices] GridClient grid, CancellationToken cancellation, int limit = 50) =>
        limit is >= 1 and <= RunDesk.MaxListed
            ? Array.ConvertAll(await grid.ListRunsAsync(limit, cancellation), RunView.Of)
            : throw new RunRefusedException(Refusal.Invalid, $"limit must be from 1 to {RunDesk.MaxListed}.");

    private static async Task<RunView> StatusAsync(string id, [FromServices] GridClient grid, CancellationToken cancellation) =>
        RunView.Of(await grid.StatusAsync(id, cancellation));

    private static async Task<RunView> CancelAsync(string id, [FromServices] GridClient grid, CancellationToken cancellation) =>
        RunView.Of(await grid.CancelAsync(id, cancellation));

    private static async Task<NoContent> DeleteAsync(string id, [FromServices] GridClient grid, CancellationToken cancellation)
    {
        await grid.DeleteAsync(id, cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<ResultFileView[]> ResultsAsync(string id, [FromServices] GridClient grid, CancellationToken cancellation) =>
        Array.ConvertAll(await grid.ListResultsAsync(id, cancellation), file => new ResultFileView(file.Name, file.Length, $"{Root}/{id}/results/{file.Name}"));

    /// <summary>Always an attachment, so that no page built from users' text runs under this origin.</summary>
    private static async Task<IResult> DownloadAsync(string id, string file, [FromServices] GridClient grid, CancellationToken cancellation)
    {
        var result = await grid.FindResultAsync(id, file, cancellation);
        return Results.Stream(body => grid.DownloadAsync(id, result, body, cancellation), "application/octet-stream", result.Name);
    }
}
