using CoDeFi.Solver.Laws;

namespace CoDeFi.Solver.Calibrating;

/// <summary>Finds static arbitrage among the quotes of one asset, from their prices alone.</summary>
internal sealed class ArbitrageFinder(Asset asset)
{
    private const int MostReported = 200;

    private readonly List<Arbitrage> found = [];

    /// <summary>Butterflies that cost exactly nothing.</summary>
    private readonly List<Arbitrage> gaps = [];

    /// <returns>The arbitrages; and prices that are legal, but leave a gap in the law, which explains a fit that misses them.</returns>
    public static (Arbitrage[] Found, Arbitrage[] Gaps) Find(Asset asset, SmileTargets targets)
    {
        var finder = new ArbitrageFinder(asset);
        var law = new MarginalLaw(asset, targets.Displacement.Pillars, targets.RoughTables);
        QuantileTable[] probes = [.. law.Pillars.Select(time => Probe(asset, law.Variance(time)))];
        List<CallPrice> calls = [];
        foreach (var (index, quote) in targets.Quotes.Index())
        {
            var (probe, unit) = (probes[targets.PillarOf[index]], targets.Units[index]);
            var call = CallPrice.From(quote, asset, probe, unit);
            finder.CheckBounds(quote, call, probe, unit);
            calls.AddRange(call is null ? [] : [call]);
        }

        // A price out of bounds also bends its neighbours' spreads and butterflies, which would only repeat the finding.
        var outOfBounds = finder.found.Select(known => (int?)known.Constraints[0]).ToHashSet();
        CallPrice[][] curves = [.. calls.GroupBy(call => Dates.IndexOf(law.Pillars, call.Time)).OrderBy(group => group.Key).Select(finder.Curve)];
        foreach (var (index, curve) in curves.Index())
        {
            finder.CheckStrikes([.. curve.Where(call => !outOfBounds.Contains(call.Constraint))]);
            foreach (var early in curves[..index].Reverse())
            {
                finder.CheckCalendar(early, curve);
            }
        }

        return ([.. finder.found.Take(MostReported)], [.. finder.gaps]);
    }

    public static Arbitrage Unexplained(IReadOnlyList<(CheckedConstraint Constraint, double Fitted)> missed)
    {
        var (worst, fitted) = missed.MaxBy(miss => Math.Abs(miss.Fitted - miss.Constraint.Price));
        return new Arbitrage(
            ArbitrageKind.Other,
            [.. missed.Select(miss => miss.Constraint.Index)],
            "No model was found that meets all the constraints. They may contradict each other, or leave almost no probability between two strikes. " +
            $"constraints[{worst.Index}] is furthest off, at {fitted:G8} against {worst.Price:G8}.");
    }

    /// <summary>A law so wide that it covers any sensible strike.</summary>
    private static QuantileTable Probe(Asset asset, double variance) => QuantileTable.Prior(asset, asset.Model == FactorModel.Normal ? 8 * Math.Sqrt(variance) : 1.5);

    private static string Name(CallPrice call) => call.Constraint is { } index ? $"constraints[{index}]" : "the forward";

    /// <summary>Whether the middle price lies above the chord of its neighbours, beyond this multiple of what the tolerances allow.</summary>
    private static bool IsAboveChord(CallPrice left, CallPrice middle, CallPrice right, int allowance = 1)
    {
        var share = (middle.Strike - left.Strike) / (right.Strike - left.Strike);
        return middle.Price - double.Lerp(left.Price, right.Price, share) > allowance * (middle.Tolerance + double.Lerp(left.Tolerance, right.Tolerance, share));
    }

    private static Arbitrage Among(CallPrice[] calls, ArbitrageKind kind, string message) => new(kind, [.. calls.Select(call => call.Constraint).OfType<int>().Order()], message);

    private void Add(ArbitrageKind kind, string message, params CallPrice[] calls) => found.Add(Among(calls, kind, message));

    private void CheckBounds(Quote quote, CallPrice? call, QuantileTable probe, double unit)
    {
        var (least, most) = call is null ? PayoffRange(quote, probe)
            : (Math.Max(0, asset.Spot - call.Strike), asset.Model == FactorModel.Normal ? double.MaxValue : asset.Spot);
        var (price, slack) = call is null ? (quote.Target, SmileCalibration.MatchTolerance * unit) : (call.Price, call.Tolerance);
        if (price < least - slack || price > most + slack)
        {
            var message = $"constraints[{quote.Constraint.Index}] has the price {quote.Constraint.Price:G8}, which its payoff cannot be worth " +
                $"whatever the volatility, given that the forward of {asset.Name} is {asset.Spot * asset.Growth(quote.Time):G8}.";
            found.Add(new Arbitrage(ArbitrageKind.Bounds, [quote.Constraint.Index], message));
        }
    }

    /// <summary>A straight payoff can only be worth its value at the forward.</summary>
    private (double Least, double Most) PayoffRange(Quote quote, QuantileTable probe)
    {
        var curve = quote.Curve(probe);
        double[] z = [.. Enumerable.Range(0, Knots.Count).Select(Knots.At), .. curve.Breaks().SelectMany(bracket => new[] { bracket.Below, bracket.Above })];
        var values = new double[z.Length];
        curve.Evaluate(z, values);
        var slope = (curve.At(1) - curve.At(0)) / (probe.At(1) - probe.At(0));
        var atForward = curve.At(0) + (slope * (asset.Spot - probe.At(0)));
        var isStraight = z.Zip(values).All(point =>
            Math.Abs(point.Second - atForward - (slope * (probe.At(point.First) - asset.Spot))) <= 1e-9 * (Math.Abs(point.Second) + Math.Abs(slope * asset.Spot)));
        return isStraight ? (atForward, atForward) : (values.Min(), values.Max());
    }

    /// <summary>One time's calls by strike, without repeats. A positive asset's curve starts from its forward at strike zero.</summary>
    private CallPrice[] Curve(IEnumerable<CallPrice> calls)
    {
        List<CallPrice> curve = [];
        foreach (var call in calls.OrderBy(call => call.Strike))
        {
            if (curve is not [.., var last] || call.Strike - last.Strike > (call.Tolerance + last.Tolerance) / 10)
            {
                curve.Add(call);
            }
            else if (Math.Abs(call.Price - last.Price) > call.Tolerance + last.Tolerance)
            {
                Add(ArbitrageKind.Other, $"{Name(last)} and {Name(call)} have one strike and time, but their prices break put-call parity or simply disagree.", last, call);
            }
        }

        return asset.Model == FactorModel.Normal ? [.. curve] : [new CallPrice(null, curve[0].Time, 0, asset.Spot, 0), .. curve];
    }

    private void CheckStrikes(CallPrice[] curve)
    {
        for (var k = 1; k < curve.Length; k++)
        {
            var (left, call) = (curve[k - 1], curve[k]);
            var (fall, slack) = (left.Price - call.Price, left.Tolerance + call.Tolerance);
            if (fall < -slack || fall > call.Strike - left.Strike + slack)
            {
                var fault = fall < 0 ? "less than nothing" : "more than it can ever pay";
                Add(ArbitrageKind.CallSpread, $"At t = {call.Time:G6}, the call spread between the strikes of {Name(left)} and {Name(call)} costs {fault}.", left, call);
            }

            if (k + 1 < curve.Length)
            {
                CheckButterfly(left, call, curve[k + 1]);
            }
        }
    }

    private void CheckButterfly(CallPrice left, CallPrice call, CallPrice right)
    {
        if (IsAboveChord(left, call, right))
        {
            var message = $"At t = {call.Time:G6}, {Name(call)} is too dear against {Name(left)} and {Name(right)}: the butterfly of the three has a negative price.";
            Add(ArbitrageKind.Butterfly, message, left, call, right);
        }
        else if (IsAboveChord(left, call, right, allowance: -1))
        {
            var message = $"At t = {call.Time:G6}, the butterfly of {Name(left)}, {Name(call)} and {Name(right)} costs nothing, as rounded prices often do. " +
                "That is no arbitrage, but it leaves no probability between the outer strikes, and the model's law has no gaps. Leave out the middle quote, or give it more digits.";
            gaps.Add(Among([left, call, right], ArbitrageKind.Other, message));
        }
    }

    /// <summary>At equal strikes over the forward, a later call is worth at least an earlier one. Between strikes, convexity bounds both curves.</summary>
    private void CheckCalendar(CallPrice[] early, CallPrice[] late)
    {
        foreach (var call in early.Where(call => call.Constraint is not null))
        {
            // The later curve lies under its chords, and under its nearest quotes continued at the slopes 0 and −1.
            var (left, right) = (late.LastOrDefault(other => other.Strike <= call.Strike), late.FirstOrDefault(other => other.Strike > call.Strike));
            var tooDear = left is not null && right is not null ? IsAboveChord(left, call, right)
                : (left ?? right!) is var only && call.Price - call.Tolerance > only.Price + only.Tolerance + Math.Max(0, only.Strike - call.Strike);
            if (tooDear)
            {
                AddCalendar([call], [.. new[] { left, right }.OfType<CallPrice>()]);
            }
        }

        foreach (var call in late.Where(call => call.Constraint is not null))
        {
            // The earlier curve lies above its chords continued outwards.
            var below = early.Count(other => other.Strike < call.Strike);
            var pair = below >= 2 && IsAboveChord(early[below - 2], early[below - 1], call) ? early[(below - 2)..below]
                : below + 2 <= early.Length && IsAboveChord(call, early[below], early[below + 1]) ? early[below..(below + 2)] : null;
            if (pair is not null && !found.Any(known => known.Kind == ArbitrageKind.Calendar && known.Constraints.Contains(call.Constraint!.Value)))
            {
                AddCalendar(pair, [call]);
            }
        }
    }

    private void AddCalendar(CallPrice[] early, CallPrice[] late)
    {
        // A butterfly at the earlier time bends its chords, and is the real fault.
        var explained = found.Any(known => known.Kind != ArbitrageKind.Calendar && early.Length > 1 && early.Any(call => known.Constraints.Contains(call.Constraint ?? -1)));
        if (!explained && found.Count < MostReported)
        {
            var message = $"The option at t = {early[0].Time:G6} ({string.Join(", ", early.Select(Name))}) is dearer than the like option at " +
                $"t = {late[0].Time:G6} ({string.Join(", ", late.Select(Name))}): a calendar spread has a negative price.";
            Add(ArbitrageKind.Calendar, message, [.. early, .. late]);
        }
    }
}
