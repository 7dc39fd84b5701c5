namespace CoDeFi.Finance;

/// <summary>The bounds on a book. Most are there to catch a slip, such as 2.5 written for 2.5%.</summary>
internal static class BookLimits
{
    public const int PeriodsPerLeg = 2500;
    public const int LegsPerTrade = 16;
    public const int ExerciseDates = 1000;
    public const int Underlyings = 500;

    /// <summary>Of fixing, notice and payment lag.</summary>
    public const int BusinessDays = 60;

    public const int YearsAhead = 100;
    public const int FirstYear = 1950;

    /// <summary>Keeps every date of a book inside the calendars.</summary>
    public const int LastValuationYear = 2095;

    public const double Amount = 1e18;

    /// <summary>Of any rate, spread or yield, either way.</summary>
    public const double Rate = 1;

    /// <summary>A rate above this is allowed, but is more often a percentage written as a fraction.</summary>
    public const double SuspectRate = 0.3;

    public const int PointsPerCurve = 2000;
    public const int QuotesPerName = 1000;
    public const int SpreadsPerName = 50;
    public const int CorrelatedNames = 1000;

    /// <summary>The most that repairing the correlation matrix may move an entry.</summary>
    public const double CorrelationRepair = 0.02;

    public const int FewestScenarios = 64;
    public const int MostScenarios = 1 << 20;
    public const int ExposureDates = 1000;

    /// <summary>In business days, also of the time between margin calls.</summary>
    public const int MarginPeriodDays = 250;

    public static DateOnly FirstDate => new(FirstYear, 1, 1);

    public static DateOnly LastDate(DateOnly today) => today.AddYears(YearsAhead);

    /// <summary>False for NaN too.</summary>
    public static bool Within(double value, double lowest, double highest) => value >= lowest && value <= highest;
}
