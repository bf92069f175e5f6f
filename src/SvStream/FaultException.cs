namespace SvStream;

/// <summary>
/// A failure at run time that waiting cannot cure. The program prints the message and exits with code 1.
/// </summary>
internal sealed class FaultException(string message, Exception? cause = null) : Exception(message, cause);
