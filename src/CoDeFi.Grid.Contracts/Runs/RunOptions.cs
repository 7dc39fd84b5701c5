namespace CoDeFi.Grid.Contracts;

/// <summary>What a run computes. The numbers are stored, so they never change.</summary>
internal enum RunKind
{
    /// <summary>Values a book and writes its risk and capital.</summary>
    Book = 0,

    /// <summary>The change from adding the trades in <see cref="RunOptions.Subject"/> to a book.</summary>
    WhatIf = 1,

    /// <summary>Solves the general problem in <see cref="RunOptions.Subject"/>.</summary>
    Solve = 2,
}

/// <summary>Everything besides its input files that determines a run's results.</summary>
[GenerateSerializer, Immutable]
internal sealed record RunOptions
{
    [Id(0)]
    public RunKind Kind { get; init; }

    /// <summary>The name of the input file that holds the added trades or the problem.</summary>
    [Id(1)]
    public string? Subject { get; init; }

    /// <summary>Leave out the trades that have problems and compute the rest.</summary>
    [Id(2)]
    public bool KeepGoing { get; init; }

    /// <summary>The measures to compute, as the user typed them, joined by commas. Null leaves them to the book's settings.</summary>
    [Id(3)]
    public string? Measures { get; init; }

    [Id(4)]
    public bool Sensitivities { get; init; }

    /// <summary>Write the result tables as Parquet too.</summary>
    [Id(5)]
    public bool Parquet { get; init; }

    /// <summary>Write a solved problem's whole surface.</summary>
    [Id(6)]
    public bool Surface { get; init; }

    /// <summary>Draw a solved problem's report. A book always has one.</summary>
    [Id(7)]
    public bool Report { get; init; }
}
