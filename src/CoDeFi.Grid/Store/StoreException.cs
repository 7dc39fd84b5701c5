namespace CoDeFi.Grid;

/// <summary>The run store cannot be used, and waiting will not help. The message is written for the user.</summary>
/// <remarks>Not an <see cref="IOException"/>, which the readers of input would report as a fault of the user's file.</remarks>
internal sealed class StoreException(string message, Exception? cause = null) : Exception(message, cause);
