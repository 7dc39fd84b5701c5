namespace CoDeFi.Grid.Contracts;

internal enum Refusal
{
    /// <summary>There is no such run or result file.</summary>
    NotFound,

    /// <summary>The run is not in a state that allows the request.</summary>
    WrongState,

    /// <summary>An upload is past a limit.</summary>
    TooLarge,

    /// <summary>A file name or an option is not acceptable.</summary>
    Invalid,

    /// <summary>The cluster or its store did not answer in time.</summary>
    Unavailable,

    /// <summary>The store turned the request down, and asking again will not help.</summary>
    StoreFault,
}

/// <summary>The grid declines a request. The message is written for the user.</summary>
[GenerateSerializer]
internal sealed class RunRefusedException(Refusal reason, string message) : Exception(message)
{
    [Id(0)]
    public Refusal Reason { get; } = reason;
}
