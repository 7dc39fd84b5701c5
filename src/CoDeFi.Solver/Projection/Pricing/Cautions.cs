namespace CoDeFi.Solver.Projection;

/// <summary>The reasons to treat a projected valuation with care, in words for the user.</summary>
internal static class Cautions
{
    /// <summary>An exercise rule that loses more than this share of the value has a poor projection behind it.</summary>
    private const double PoorRule = 0.005;

    private const double WideError = 0.02;

    /// <summary>Volatility × √time past which much of a mean comes from paths too rare to sample.</summary>
    private const double HeavyTail = 2.5;

    /// <summary>An error of zero must not pass for certainty when it only means that nothing was seen.</summary>
    public static string[] IfNeverPaid(SampledValue estimate) => estimate is { Value: 0, Error: 0 }
        ? [$"None of {estimate.Paths:N0} paths was paid anything. The value and its error leave out any event rarer than that."]
        : [];

    public static IEnumerable<string> For(PathModel model, PayoffProjection projection, SampledValue estimate, bool showsFutureValues)
    {
        var (size, count) = (Math.Abs(estimate.Value), projection.Statistics.Length);
        if (estimate.RuleLoss > PoorRule * size)
        {
            yield return $"No good projection was found: the exercise rule is estimated to lose {estimate.RuleLoss:G2}. "
                + "The value is a lower bound, and its error is widened to allow for that.";
        }
        else if (count > RowLayout.FullyDescribed && (showsFutureValues || !projection.Original.Exercise.IsEmpty))
        {
            yield return $"No good projection was found: the contract depends on {count} separate statistics of its factors. "
                + "The error allows for that in today's value, but future values and the mesh value are rough.";
        }
        else if (estimate.Error > WideError * size)
        {
            yield return $"The error, {estimate.Error:G2}, is large beside the value.";
        }

        var spread = model.Factors.Max(factor => factor.IsNormal ? 0 : factor.Volatility) * Math.Sqrt(projection.Original.Maturity);
        if (spread > HeavyTail)
        {
            yield return $"Volatility × √time reaches {spread:G2}. An unbounded payoff then owes much to paths too rare to sample, and the error may be understated.";
        }
    }
}
