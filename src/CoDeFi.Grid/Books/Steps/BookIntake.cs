using CoDeFi.Capital;
using CoDeFi.Files;
using CoDeFi.Finance;
using CoDeFi.Grid.Contracts;
using CoDeFi.Risk;

namespace CoDeFi.Grid;

/// <summary>A book that can be computed.</summary>
/// <param name="Problems">Warnings, and under <see cref="RunOptions.KeepGoing"/> the errors of what is left out.</param>
internal sealed record AcceptedBook(BookModel Model, CheckedBook Checked, IReadOnlyList<InputProblem> Problems)
{
    public IReadOnlyList<TradeTerms> Trades => Checked.Book.Trades;
}

/// <summary>Reads and checks a book, for a run and for <c>codefi check</c> alike. Its trades can be checked on several threads.</summary>
internal sealed class BookIntake
{
    private const int TradesPerRange = 4096;

    private readonly BookReading reading;
    private readonly Book book;
    private readonly BookValidation validation;

    /// <exception cref="InputException">Too little could be read to check the rest.</exception>
    public BookIntake(IInputFiles files, InputFile? addedTrades, RunOptions options, CancellationToken cancellation)
    {
        Measures? asked = options.Measures is { } text ? RunSettingsReader.ParseMeasures(text) : null;
        reading = BookReader.Read(files, addedTrades, cancellation);
        book = reading.Book ?? throw new InputException(reading.Problems);
        var measures = (asked ?? book.Settings.Measures) | (options.Sensitivities ? Measures.Sensitivities : Measures.None);
        book = book with { Settings = book.Settings with { Measures = addedTrades is null ? measures : measures & ~Measures.Sensitivities } };
        validation = new BookValidation(book, cancellation);
    }

    public IEnumerable<int> Ranges => Enumerable.Range(0, (book.Trades.Count + TradesPerRange - 1) / TradesPerRange);

    /// <summary>Every error and warning that a run would report before computing.</summary>
    public static IReadOnlyList<InputProblem> Check(IInputFiles files, RunOptions options, CancellationToken cancellation)
    {
        try
        {
            var intake = new BookIntake(files, null, options, cancellation);
            var findings = intake.Ranges.AsParallel().AsOrdered().WithCancellation(cancellation).Select(range => intake.CheckTrades(range, cancellation));
            return intake.Accept([.. findings], keepGoing: false, cacheBytes: 0).Problems;
        }
        catch (InputException refusal)
        {
            return refusal.Problems;
        }
    }

    public TradeFindings CheckTrades(int range, CancellationToken cancellation) =>
        validation.CheckTrades(range * TradesPerRange, Math.Min(TradesPerRange, book.Trades.Count - (range * TradesPerRange)), cancellation);

    /// <param name="findings">Of all the <see cref="Ranges"/>, in order.</param>
    /// <exception cref="InputException">With every problem, if the book cannot be computed.</exception>
    public AcceptedBook Accept(TradeFindings[] findings, bool keepGoing, long cacheBytes)
    {
        var outcome = CapitalValidation.Extend(validation.Complete(findings));
        if (outcome.Model is { } calibrated && ScenarioLimit.Check(calibrated, outcome.Book) is { } oversize)
        {
            outcome = outcome with { Problems = [.. outcome.Problems, oversize], Model = null };
        }

        var problems = reading.ProblemsWith(outcome.Problems);
        var canCompute = reading.CanKeepGoing && outcome.CanKeepGoing;
        if (!canCompute || (!keepGoing && (outcome.HasErrors || problems.Any(IsError))))
        {
            throw new InputException(problems);
        }

        var model = new BookModel(outcome.Book with { Trades = [], UnreadTrades = [] }, cacheBytes, outcome.Model!, outcome.StressedModel);
        return new AcceptedBook(model, outcome, problems);
    }

    private static bool IsError(InputProblem problem) => problem.Severity == Severity.Error;
}
