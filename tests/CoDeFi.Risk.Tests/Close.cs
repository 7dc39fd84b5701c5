namespace CoDeFi.Risk.Tests;

internal static class Close
{
    public static void Within(double tolerance, double expected, double actual, string what = "") =>
        Assert.True(Math.Abs(actual - expected) <= tolerance, $"{what} is {actual:G8}, not {expected:G8} ± {tolerance:G3}");

    public static void Relative(double tolerance, double expected, double actual, string what = "") => Within(tolerance * Math.Abs(expected), expected, actual, what);
}
