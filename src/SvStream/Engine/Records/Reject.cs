namespace SvStream.Engine.Records;

internal enum RejectReason
{
    Malformed,
    Late,
    Future,
    BadPrice,
    Outlier,
    Limit,
}

/// <summary>A message or row that was not used, and why.</summary>
/// <param name="Reason">The kind of fault.</param>
/// <param name="Message">The cause, for a person.</param>
/// <param name="Symbol">The symbol, where one could be read.</param>
/// <param name="Origin">Where the message came from.</param>
/// <param name="Text">The message as it arrived.</param>
internal sealed record Reject(RejectReason Reason, string Message, string? Symbol, Origin Origin, string Text) : Output
{
    public const int MaxTextLength = 1024;

    /// <summary>The message as it arrived, cut after <see cref="MaxTextLength"/> characters.</summary>
    public string Text { get; } = Cut(Text);

    public static string Cut(string text) => text.Length <= MaxTextLength
        ? text
        : text[..(char.IsHighSurrogate(text[MaxTextLength - 1]) ? MaxTextLength - 1 : MaxTextLength)];
}
