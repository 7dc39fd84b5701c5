using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>
/// Nets a set's values against its collateral, date after date. It leaves in each column of values their weights in CVA:
/// a trade's share is Σ weight × its own discounted value, with margin shared out as the values that called for it.
/// </summary>
internal sealed class ExposureSweep
{
    private const double PfeLevel = 0.95;

    private readonly NettingSetPlan plan;
    private readonly CurrencyScenarios currency;
    private readonly MarginAccount margin;
    private readonly Column exposures, scratch;
    private readonly double[] lossWeights, groupCvas, groupSums;
    private readonly List<ExposurePoint> profile = [];
    private readonly List<(int Step, double Mean, double MeanSize)> means = [];
    private readonly bool cvaOnly;
    private ExposurePoint oneYear;

    /// <param name="cvaOnly">Leaves out PFE and the martingale test.</param>
    public ExposureSweep(NettingSetPlan plan, ScenarioSet scenarios, double valueToday, Workspace workspace, bool cvaOnly)
    {
        (this.plan, currency, this.cvaOnly) = (plan, scenarios.Base, cvaOnly);
        margin = new MarginAccount(plan.Set, valueToday, scenarios.Noise, workspace);
        (exposures, scratch) = (workspace.Rent(), workspace.Rent());
        lossWeights = Xva.LossWeights([0, .. plan.Dates.All.Where(date => date.IsReported).Select(date => Grid.Times[date.Step])], Credit(plan.Set.Counterparty));
        (groupCvas, groupSums) = (new double[scenarios.Random.Sampling.Groups], new double[scenarios.Random.Sampling.Groups]);

        double exposure = valueToday - margin.HeldToday - plan.Set.IndependentAmount;
        profile.Add(Point(0, Math.Max(exposure, 0), Math.Max(0 - exposure, 0), Math.Max(exposure, 0)));
        TodayWeight = exposure > 0 ? lossWeights[0] * (1 - margin.CoveredToday) : 0;
    }

    /// <summary>The weight in CVA of each trade's value today.</summary>
    public double TodayWeight { get; private set; }

    public double Cva => profile.Select((point, date) => lossWeights[date] * point.Epe).Sum();

    private TimeGrid Grid => currency.Grid;

    /// <summary>Takes the plan's dates in order, with the set's discounted values at the points that each has.</summary>
    public void Next(ExposureDate date, Column? values, Column? marginValues)
    {
        NoteMeans(date.MarginPoint, marginValues);
        NoteMeans(date.Point, values);
        if (date.MarginPoint is { } earlier)
        {
            int step = plan.Dates.Points[earlier].Step;
            margin.Advance(Grid.Days[step], marginValues!, currency.Paths.Density[step], Discount(step));
        }

        var point = values is null ? Ended(date.Step) : Measure(date, values, marginValues);
        oneYear = point.Date == plan.Dates.OneYear ? point : oneYear;
        if (date.IsReported)
        {
            profile.Add(point);
        }
    }

    /// <param name="repricing">The scenarios' part of the martingale test.</param>
    /// <param name="remaining">By step, today's value of what is paid after it.</param>
    public NettingSetExposure Finish(MartingaleTest repricing, double[] remaining) => new(
        [.. profile],
        oneYear,
        Adjustments(),
        repricing with
        {
            ValueGap = means.Select(at => Math.Abs(at.Mean - remaining[at.Step])).DefaultIfEmpty().Max(),
            ValueScale = means.Select(at => at.MeanSize).DefaultIfEmpty().Max(),
        },
        plan.Dates.EndEarly);

    /// <summary>Funding lasts while both parties survive.</summary>
    private Xva Adjustments()
    {
        double[] times = [.. profile.Select(point => point.Time)];
        var (settings, theirs) = (plan.Context.Settings, Credit(plan.Set.Counterparty));
        var own = settings.OwnCredit is { } name ? Credit(name) : null;
        double BothSurvive(double time) => theirs.Survival(time) * (own?.Survival(time) ?? 1);
        double Sum(double[] weights, Func<ExposurePoint, double> exposure) => weights.Select((weight, date) => weight * exposure(profile[date])).Sum();

        double[] funding = Xva.TrapeziumWeights(times, (from, to) => settings.FundingSpread * (to - from) * 0.5 * (BothSurvive(from) + BothSurvive(to)));
        double mean = groupCvas.Average(), error = Math.Sqrt(groupCvas.Sum(cva => (cva - mean) * (cva - mean)) / (groupCvas.Length * (groupCvas.Length - 1)));
        return new Xva(Cva, own is null ? 0 : Sum(Xva.LossWeights(times, own), point => point.Ene), Sum(funding, point => point.Epe), Sum(funding, point => point.Ene), error);
    }

    private CreditCurve Credit(string name) => plan.Context.Model.Today.Credit(name);

    private double Discount(int step) => currency.PresentValue(Grid.Dates[step]);

    private void NoteMeans(int? point, Column? values)
    {
        if (!cvaOnly && point is { } index && plan.Dates.Points[index] is var at && at.Cutoff == at.Day)
        {
            var (mean, meanSize) = ColumnMath.Means(values!);
            means.Add((at.Step, mean, meanSize));
        }
    }

    private ExposurePoint Point(int step, double epe, double ene, double pfe)
    {
        double ee = epe / Discount(step);
        return new ExposurePoint(Grid.Dates[step], Grid.Times[step], epe, ene, pfe, ee, Math.Max(ee, profile.LastOrDefault().EffectiveEe));
    }

    /// <summary>After the last payment all variation margin goes back, and only the independent amount is left.</summary>
    private ExposurePoint Ended(int step)
    {
        double posted = Math.Max(0 - plan.Set.IndependentAmount, 0);
        return Point(step, posted * Discount(step), Math.Max(plan.Set.IndependentAmount, 0) * Discount(step), posted);
    }

    private ExposurePoint Measure(ExposureDate date, Column values, Column? marginValues)
    {
        double lossWeight = date.IsReported ? lossWeights[profile.Count] : 0;
        double ene = Net(date.Step, lossWeight / values.Length, values, marginValues) / values.Length;
        VectorMath.AddScaled(groupSums, lossWeight * groupSums.Length / values.Length, groupCvas);
        if (marginValues is null && margin.CoveredToday != 0)
        {
            TodayWeight -= margin.CoveredToday * Discount(date.Step) * VectorMath.Dot(values.Span, currency.Paths.Density[date.Step].Span);
        }

        double epe = VectorMath.Sum(groupSums) / values.Length;
        if (!double.IsFinite(epe + ene))
        {
            throw new ArithmeticException($"The exposure of netting set {plan.Set.Id} on {Grid.Dates[date.Step]:O} is not a finite number.");
        }

        return Point(date.Step, epe, ene, cvaOnly || epe == 0 ? 0 : Math.Max(OrderStatistics.Quantile(exposures.Span, PfeLevel, scratch.Span), 0));
    }

    /// <summary>Sums the positive exposure of each group, and returns the sum of the negative. A NaN reaches one of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe double Net(int step, double weight, Column values, Column? marginValues)
    {
        var (independent, weights, discount) = (Vector512.Create(plan.Set.IndependentAmount), Vector512.Create(weight), Discount(step));
        Vector512<double>* x = values.Vectors, density = currency.Paths.Density[step].Vectors, held = margin.Held.Vectors, undiscounted = exposures.Vectors;
        var asked = marginValues is null ? null : marginValues.Vectors;
        var negative = Vector512<double>.Zero;
        var (isMargined, wantsPfe) = (plan.Set.Margined, !cvaOnly);
        for (int group = 0, i = 0; group < groupSums.Length; group++)
        {
            var positive = Vector512<double>.Zero;
            for (int end = i + (values.VectorCount / groupSums.Length); i < end; i++)
            {
                var deflator = density[i] * discount;
                var exposure = x[i] - ((isMargined ? held[i] + independent : independent) * deflator);
                var isOwed = Vector512.GreaterThan(exposure, Vector512<double>.Zero);
                positive += exposure & isOwed;
                negative -= Vector512.AndNot(exposure, isOwed);
                x[i] = weights & isOwed;
                if (wantsPfe)
                {
                    undiscounted[i] = exposure / deflator;
                }

                if (asked is not null)
                {
                    asked[i] *= -x[i] * deflator;
                }
            }

            groupSums[group] = VectorMath.Sum(positive);
        }

        return VectorMath.Sum(negative);
    }
}
