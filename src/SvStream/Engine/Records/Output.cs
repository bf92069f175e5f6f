namespace SvStream.Engine.Records;

/// <summary>Anything that the engine publishes. Each kind has a topic, and a file in <c>replay</c>.</summary>
internal abstract record Output;
