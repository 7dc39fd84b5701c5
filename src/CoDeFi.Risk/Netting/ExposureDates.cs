using CoDeFi.Finance;

namespace CoDeFi.Risk;

/// <summary>A date on which exposure is measured.</summary>
/// <param name="Point">Where the set's value is read; null once the set has ended.</param>
/// <param name="MarginPoint">Where the value that set the margin is read; null without margin, or if that lies in the past.</param>
/// <param name="IsReported">False for the one-year point when it is not a date of the run.</param>
internal sealed record ExposureDate(int Step, int? Point, int? MarginPoint, bool IsReported);

/// <summary>A netting set's exposure dates after today, and the points at which it is valued for them.</summary>
internal sealed class ExposureDates
{
    /// <param name="lastPayment">Of the trades themselves. Default dates run until it has left the margin period.</param>
    /// <param name="lastCovered">The scenarios reach this far, so that they are those of a set with longer trades.</param>
    public ExposureDates(RiskContext context, NettingSet set, DateOnly lastPayment, DateOnly lastCovered)
    {
        var today = context.Model.Today.AsOf;
        int marginDays = set.Margined ? set.MarginPeriodDays : 0;
        var reported = context.Settings.Dates ?? DefaultDates.Covering(today, lastCovered.AddDays(marginDays));
        OneYear = today.AddYears(1);
        Grid = context.Grid(reported.Union([OneYear]).Order(), marginDays);
        if (context.Settings.Dates is null)
        {
            reported = reported[..(1 + Array.FindIndex(reported, date => date.AddDays(-marginDays) >= lastPayment))];
        }

        EndEarly = lastPayment > reported.LastOrDefault(today);
        var wanted = new List<ValuationPoint>();
        int endDay = Math.Max(Grid.DayOf(lastPayment), 1) + marginDays, unpaidDays = context.Settings.MarginPeriodFlows == MarginPeriodFlows.Unpaid ? marginDays : 0;
        var dates = reported.Union([OneYear]).Order().Select(Grid.DayOf).Select(day => new ExposureDate(
            Grid.StepFrom(day),
            day < endDay ? Want(day, Math.Max(day - unpaidDays, 0)) : null,
            day < endDay && set.Margined && day > marginDays ? Want(day - marginDays, day - marginDays) : null,
            day != Grid.DayOf(OneYear) || reported.Contains(OneYear))).ToArray();

        int[] order = [.. Enumerable.Range(0, wanted.Count).OrderBy(point => wanted[point].Step)];
        int[] places = [.. Enumerable.Range(0, order.Length).OrderBy(place => order[place])];
        Points = new ValuationPoints(Grid, Array.ConvertAll(order, point => wanted[point]));
        All = Array.ConvertAll(dates, date => date with { Point = Place(date.Point), MarginPoint = Place(date.MarginPoint) });

        int Want(int day, int cutoff)
        {
            wanted.Add(new ValuationPoint(Grid.StepFrom(day), day, cutoff));
            return wanted.Count - 1;
        }

        int? Place(int? point) => point is { } index ? places[index] : null;
    }

    public TimeGrid Grid { get; }

    public ExposureDate[] All { get; }

    /// <summary>No two dates share a point, since each point's values are overwritten by its weights.</summary>
    public ValuationPoints Points { get; }

    public DateOnly OneYear { get; }

    /// <summary>The set still pays after the last date reported.</summary>
    public bool EndEarly { get; }
}
