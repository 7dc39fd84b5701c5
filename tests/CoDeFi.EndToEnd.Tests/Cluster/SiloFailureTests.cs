using CoDeFi.EndToEnd.Tests.Kubernetes;
using k8s.Models;

namespace CoDeFi.EndToEnd.Tests;

/// <summary>Much of their time is spent waiting for a death to be noticed, so they run beside the other tests, on servers of their own.</summary>
public sealed class SiloFailureTests(Servers servers) : IClassFixture<Servers>
{
    [Fact]
    public async Task A_run_survives_kill_9_of_a_worker_silo()
    {
        await using var run = await HeldRun.StartAsync(servers, silos: 2);
        var coordinator = await run.CoordinatorAsync();

        await run.Cluster.Silos.Single(silo => silo != coordinator).KillAsync();

        await run.FinishAsync();
        await Eventually.HoldsAsync(async () => await coordinator.MetricAsync("codefi_work_retries") > 0);
        Assert.Equal(coordinator.Name, await run.ReadAsync<string>("coordinator"));
    }

    [Fact]
    public async Task A_run_survives_kill_9_of_its_coordinator_and_keeps_finished_work()
    {
        await using var run = await HeldRun.StartAsync(servers, silos: 3);
        var killed = await run.CoordinatorAsync();

        await killed.KillAsync();

        await run.FinishAsync();
        Assert.NotEqual(killed.Name, await run.ReadAsync<string>("coordinator"));
        Assert.InRange(await run.ReadAsync<int>("reused"), HeldRun.SetsBeforeHold, Servers.NettingSets - 1);
    }

    [Fact]
    public async Task A_run_survives_a_frozen_coordinator_which_spoils_nothing_when_it_thaws()
    {
        await using var run = await HeldRun.StartAsync(servers, silos: 2);
        var frozen = await run.CoordinatorAsync();

        await frozen.SignalAsync("STOP");
        await run.FinishAsync();
        await frozen.SignalAsync("CONT");

        // It finds that it was declared dead, and exits so that it can be restarted.
        await frozen.EndAsync();
        await run.FetchAsync();
    }

    [Fact]
    public async Task A_run_and_its_client_survive_a_restart_of_every_silo()
    {
        await using var run = await HeldRun.StartAsync(servers, silos: 2);
        var silos = run.Cluster.Silos;

        await Task.WhenAll(silos.Select(silo => silo.KillAsync()));
        await Task.WhenAll(silos.Select(silo => run.Cluster.Launch(port: silo.Port).ReadyAsync()));

        await run.FinishAsync();
        Assert.InRange(await run.ReadAsync<int>("reused"), HeldRun.SetsBeforeHold, Servers.NettingSets - 1);
    }

    [Fact]
    public async Task Sigterm_drains_a_silo_which_records_the_work_it_has_in_hand()
    {
        await using var run = await HeldRun.StartAsync(servers, silos: 2);
        var leaving = await run.CoordinatorAsync();
        var before = await run.SetsDoneAsync(leaving);

        await leaving.SignalAsync("TERM");
        await Eventually.HoldsAsync(() => leaving.Log.Contains("Draining", StringComparison.Ordinal));
        await run.ReleaseAsync();

        Assert.Contains("Drained, with 0 units", (await leaving.EndAsync()).Expect().Errors, StringComparison.Ordinal);
        Assert.InRange(await run.SetsDoneAsync(leaving) - before, 1, Grid.SiloSeats.SeatsPerThread);
        await run.FinishAsync();
    }

    [Fact]
    public async Task A_silo_that_joins_in_mid_run_gets_work()
    {
        await using var run = await HeldRun.StartAsync(servers, silos: 1);

        // What would make Kubernetes add a silo: the metric that its autoscaler names shows the sets that are left.
        var queued = new Manifests("overlays/queue-scaling").All<V2HorizontalPodAutoscaler>().Last().Spec.Metrics[^1].Pods.Metric.Name;
        await Eventually.HoldsAsync(async () => await run.Cluster.Silos[0].MetricAsync(queued) == Servers.NettingSets - await run.SetsDoneAsync());

        var joined = (await run.Cluster.StartAsync(1))[0];
        await Eventually.HoldsAsync(async () => await joined.MetricAsync("codefi_work_in_hand") > 0);

        await run.FinishAsync();
        Assert.True(await run.SetsDoneAsync(joined) > 0);
    }
}
