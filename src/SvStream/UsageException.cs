namespace SvStream;

/// <summary>Wrong usage or unusable input. The program prints the message as one line and exits with code 2.</summary>
internal sealed class UsageException(string message, Exception? cause = null) : Exception(message, cause);
