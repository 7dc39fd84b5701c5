namespace CoDeFi.Solver.Projection;

/// <summary>
/// An interest rate that moves. Paths then run under the measure of the bond to maturity, and the model's last factor is a driftless
/// Gaussian state z. It gives the <i>deflator</i> exp(slope × z − slope² Var z / 2): the bond's forward price over its price on the
/// path. Every other factor's level is its price times the deflator, and so is a payment's worth beyond today's discount factor.
/// </summary>
internal interface IPathRate
{
    /// <summary>Over a step, the deviations of z and of the bond's log, which the last factor's shock drives both.</summary>
    (double State, double Bond) Deviations(double start, double end);

    /// <summary>The deflator's log at a time, as a line in z.</summary>
    (double Intercept, double Slope) LogDeflator(double time);
}
