namespace CoDeFi.Grid.Contracts;

/// <summary>Owns a run's plan and progress; dispatches, retries and resumes. The key is the run's id.</summary>
internal interface IRunGrain : IGrainWithStringKey
{
    /// <summary>Takes the run up where the store says it stands, unless this activation is already at it.</summary>
    Task EnsureRunningAsync();
}

/// <summary>Carries out the one unit of work that its key names.</summary>
internal interface IWorkerGrain : IGrainWithStringKey
{
    /// <summary>Starts the work or joins it, and answers well within a call's time-out, with <see cref="WorkOutcome.Pending"/> if need be.</summary>
    Task<WorkReply> WorkAsync(WorkOrder order);
}

/// <summary>Owns one netting set: its calibrations, scenarios, exposure and capital.</summary>
internal interface IPortfolioGrain : IWorkerGrain;

/// <summary>Values one part of a netting set that is too large for one thread.</summary>
internal interface IPartGrain : IWorkerGrain;

/// <summary>Rolls one batch of a netting set's columns back through its slices.</summary>
internal interface IValuationGrain : IWorkerGrain;

/// <summary>Rolls one batch of a general problem's contracts back through its slices.</summary>
internal interface IContractsGrain : IWorkerGrain;

/// <summary>Owns one time step's transition. The key is a hash of what determines it, so portfolios and runs share it.</summary>
internal interface ISliceGrain : IWorkerGrain;

/// <summary>Sums the netting sets of each of a few counterparties.</summary>
internal interface ICounterpartyGrain : IWorkerGrain;

/// <summary>Sums the counterparties.</summary>
internal interface IBankGrain : IWorkerGrain;

/// <summary>Reports the load of its silo.</summary>
internal interface ISiloLoadGrain : IGrainWithStringKey
{
    Task<SiloLoad> ReportAsync();
}
