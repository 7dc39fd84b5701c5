namespace CoDeFi.Benchmarks;

/// <summary>Whole runs of <c>codefi</c>, from reading files to writing results. Each starts without an output folder, so none resumes another.</summary>
internal sealed class BookSpeed(string codefi, string scratch)
{
    private (Measurement Run, long Valuations)? bank;

    private (Measurement Run, long Valuations) BankRun => bank ??= WriteAndRun("bank", 100_000, 1000);

    public IEnumerable<SpeedRow> Bank()
    {
        var (run, valuations) = BankRun;
        var peerRate = QuantLibPeer.Ask("swaps").Number("per_second");
        yield return new(
            "100,000 trades in 1,000 netting sets",
            $"{run.Seconds:F1} s, {run.Gigabytes:F1} GB; {valuations / run.Seconds / peerRate:N0} × QuantLib's {peerRate:N0} swaps a second on one core",
            "60 s, 4 GB",
            run.Seconds <= 60 && run.Gigabytes <= 4);

        var oneCore = Measure(cores: 1, "run", Folder("bank"));
        yield return new("Two cores against one", $"{oneCore.Seconds / run.Seconds:F2} × ({oneCore.Seconds:F1} s on one)", "1.8 ×", oneCore.Seconds >= 1.8 * run.Seconds);
    }

    public IEnumerable<SpeedRow> TenTimesTheBank()
    {
        var (run, _) = WriteAndRun("million", 1_000_000, 10_000);
        var ratio = run.Seconds / BankRun.Run.Seconds;
        yield return new("1,000,000 trades in 10,000 netting sets", $"{run.Seconds:F0} s ({ratio:F1} × as long), {run.Gigabytes:F1} GB", "11 ×, 8 GB", ratio <= 11 && run.Gigabytes <= 8);
    }

    public IEnumerable<SpeedRow> SmallJobs()
    {
        SyntheticBook.Write(Folder("one-set"), 1000, 1);
        File.WriteAllText(Folder("swap.csv"), """
            id,netting_set,type,side,currency,notional,rate,start,maturity,index,fixed_frequency,float_frequency,fixed_day_count,float_day_count,calendar,roll,fixing_days
            new,N0,swap,pay,EUR,50000000,0.028,2026-02-16,2036-02-16,EUR-EURIBOR-6M,1Y,6M,30/360,ACT/360,TARGET,modified_following,2
            """);
        var whatIf = MedianOfFive("what-if", Folder("one-set"), Folder("swap.csv"));
        yield return new("`what-if`, one swap on a 1,000-trade netting set", $"{whatIf.Seconds:F1} s, median of five", "3 s", whatIf.Seconds <= 3);

        var example = MedianOfFive("run", Path.Combine(Checkout.Root, "examples", "bank"));
        yield return new("`examples/bank`", $"{example.Seconds:F1} s, median of five", "5 s", example.Seconds <= 5);
    }

    public IEnumerable<SpeedRow> Sensitivities()
    {
        var (plain, _) = WriteAndRun("small", 10_000, 100);
        var bumped = Measure(cores: 2, "run", Folder("small"), "--sensitivities");
        var ratio = bumped.Seconds / plain.Seconds;
        yield return new("`--sensitivities` on 10,000 trades", $"{ratio:F1} plain runs ({bumped.Seconds:F0} s against {plain.Seconds:F1} s)", "35", ratio <= 35);
    }

    private (Measurement Run, long Valuations) WriteAndRun(string name, int trades, int nettingSets)
    {
        var valuations = SyntheticBook.Write(Folder(name), trades, nettingSets);
        return (Measure(cores: 2, "run", Folder(name)), valuations);
    }

    /// <summary>A run of a few seconds is mostly start-up, whose time varies by a quarter.</summary>
    private Measurement MedianOfFive(params string[] arguments) =>
        Enumerable.Range(0, 5).Select(_ => Measure(cores: 2, arguments)).OrderBy(run => run.Seconds).ElementAt(2);

    private Measurement Measure(int cores, params string[] arguments)
    {
        var run = PublishedProgram.MeasureOn(cores, [codefi, .. arguments, "--out", Folder("out")]);
        Directory.Delete(Folder("out"), recursive: true);
        return run;
    }

    private string Folder(string name) => Path.Combine(scratch, name);
}
