namespace CoDeFi.Solver.Projection;

/// <summary>The value today of a contract with exercise or a knock-out, from its fit: the rule's price, what the rule may lose, and today's own events.</summary>
internal static class RuleValuation
{
    /// <summary>The audit finds what one better decision gains, from a few hundred decisions; several better ones gain more.</summary>
    private const double LossMargin = 1.5;

    /// <summary>A standard error below this share of the rule's loss is not worth its paths.</summary>
    private const double SamplingShare = 0.1;

    /// <summary>The value just after today's events.</summary>
    /// <param name="european">The value of never exercising, for a contract without a knock-out.</param>
    public static SampledValue Waiting(PathProblem problem, DateFit[] fits, SampledValue? european, bool withDeltas, Effort effort, ulong seed, Workers workers)
    {
        var loss = problem.Timeline.HasChoices ? new RuleAudit(problem, fits, effort, StableHash.Combine(seed, "audit"), workers).Loss() : 0;
        var rule = new RulePricer(problem, fits, effort, StableHash.Combine(seed, "fresh"), workers).Price(european, withDeltas, loss * SamplingShare);

        // Never exercising is a rule too. If it does better, it has already made up part of the loss.
        var shortfall = Math.Max(0, (european?.Value ?? rule.Value) - rule.Value);
        return rule with
        {
            Value = shortfall > 0 ? european!.Value : rule.Value,
            StandardError = shortfall > 0 ? Math.Max(rule.StandardError, european!.StandardError) : rule.StandardError,
            Deltas = shortfall > 0 && withDeltas ? european!.Deltas ?? rule.Deltas : rule.Deltas,
            RuleLoss = Math.Max(0, loss - shortfall),
            Bias = Math.Max(0, (LossMargin * loss) - shortfall),
        };
    }

    /// <summary>Applies a knock-out or an exercise that happens today.</summary>
    public static SampledValue Today(PathModel model, CheckedContract contract, SampledValue waiting)
    {
        double[] spots = [.. model.Factors.Select(factor => factor.Spot)];
        var isOut = contract.KnockOut is { } terms && terms.Dates.Includes(0) && terms.When.At(spots, 0) != 0;
        if (!isOut && !(contract.Exercise.Includes(0) && contract.Payoff.At(spots, 0) > waiting.Value))
        {
            return waiting;
        }

        var payment = isOut ? contract.KnockOut!.Pay : contract.Payoff;
        var (value, batch, slopes) = (payment.At(spots, 0), new PathBatch(model), new double[PathBatch.Width]);
        if (!double.IsFinite(value))
        {
            throw contract.NotFinite(payment, 0, "");
        }

        batch.StartToday();
        double[] deltas = [.. model.Factors.Select((_, i) =>
        {
            Slopes.Of(payment, batch.Levels, i, 0, slopes);
            return slopes[0];
        })];
        return new SampledValue(value, 0, waiting.Paths, deltas) { Bias = isOut ? 0 : Math.Max(0, waiting.Value + waiting.Error - value) };
    }
}
