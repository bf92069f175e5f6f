using SvStream.Engine.Records;

namespace SvStream.Engine;

/// <summary>What a source hands the engine: a symbol's tick, or the reason why a message gave none.</summary>
internal readonly struct Input
{
    private readonly IOriginalText? _text;

    /// <summary>A tick. <paramref name="text"/> need only answer until the source moves on.</summary>
    public Input(string symbol, in Tick tick, Origin origin = default, IOriginalText? text = null)
    {
        Symbol = symbol;
        Tick = tick;
        Origin = origin;
        _text = text;
    }

    /// <summary>
    /// A message that could not be read. It travels as a value, as an exception would end the stream.
    /// </summary>
    public Input(Reject reject)
    {
        Symbol = reject.Symbol ?? "";
        Origin = reject.Origin;
        Reject = reject;
    }

    public string Symbol { get; }

    public Tick Tick { get; }

    public Origin Origin { get; }

    public Reject? Reject { get; }

    /// <summary>
    /// The message or row as it arrived. This allocates, so only a rejected or held tick asks for it.
    /// </summary>
    public string ReadText() => _text?.Read(this) ?? "";
}

/// <summary>A source's means to give the text behind the input that it is delivering.</summary>
internal interface IOriginalText
{
    /// <summary>The text, which may be cut after <see cref="Reject.MaxTextLength"/> characters.</summary>
    string Read(in Input input);
}
