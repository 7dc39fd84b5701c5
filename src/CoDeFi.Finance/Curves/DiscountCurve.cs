using System.Runtime.CompilerServices;

namespace CoDeFi.Finance;

/// <summary>Discount factors from today: log-linear between the quotes, and the last forward rate continues.</summary>
internal sealed class DiscountCurve
{
    /// <summary>A book asks for the same days again and again, so the first 64 years' answers are kept.</summary>
    private const int RememberedDays = 64 * 365;

    private readonly DateOnly today;
    private readonly PiecewiseConstant forwardRates;
    private double[] byDay = [];

    public DiscountCurve(DateOnly today, CurveQuotes quotes)
    {
        this.today = today;
        bool fromRates = quotes.ZeroRates.Length > 0;
        var points = (fromRates ? quotes.ZeroRates : quotes.DiscountFactors).Where(point => point.Date > today).InDateOrder();
        var times = new double[points.Length];
        var forwards = new double[points.Length];
        double previousTime = 0, previousLog = 0;
        for (int i = 0; i < points.Length; i++)
        {
            times[i] = today.YearsTo(points[i].Date);
            double log = fromRates ? points[i].Value * times[i] : -Math.Log(points[i].Value);
            forwards[i] = (log - previousLog) / (times[i] - previousTime);
            (previousTime, previousLog) = (times[i], log);
        }

        forwardRates = new PiecewiseConstant(times, forwards);
        Dates = Array.ConvertAll(points, point => point.Date);
    }

    /// <summary>The quotes' dates, ascending.</summary>
    public IReadOnlyList<DateOnly> Dates { get; }

    public double Discount(double time) => Math.Exp(LogDiscount(time));

    public double LogDiscount(double time) => -forwardRates.Integral(time);

    /// <summary>The instantaneous forward rate just after <paramref name="time"/>.</summary>
    public double ForwardRate(double time) => forwardRates.At(time);

    /// <summary>The continuous zero rate to a time after today.</summary>
    public double ZeroRate(double time) => forwardRates.Integral(time) / time;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Discount(DateOnly date)
    {
        var (known, day) = (byDay, date.DayNumber - today.DayNumber);
        return (uint)day < (uint)known.Length && known[day] != 0 ? known[day] : Remember(date, day);
    }

    /// <summary>What one unit grows to between two dates.</summary>
    public double Growth(DateOnly start, DateOnly end) => Discount(start) / Discount(end);

    /// <summary>Threads that race here store the same number, so no lock is needed.</summary>
    private double Remember(DateOnly date, int day)
    {
        double discount = Discount(today.YearsTo(date));
        if ((uint)day < RememberedDays)
        {
            (byDay.Length > 0 ? byDay : byDay = new double[RememberedDays])[day] = discount;
        }

        return discount;
    }
}
