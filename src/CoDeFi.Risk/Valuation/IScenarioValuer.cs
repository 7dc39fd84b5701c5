namespace CoDeFi.Risk;

/// <summary>One piece that cannot be summed with others before it is read on the scenarios.</summary>
internal interface IScenarioValuer
{
    /// <summary>
    /// The piece's forward values in a column of the workspace, which the caller returns; null if it has none at that point.
    /// Each point is asked for once at most.
    /// </summary>
    Column? Values(int point);
}
