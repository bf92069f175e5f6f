using SvStream.Engine;
using SvStream.Formats.Mapping;

namespace SvStream.Formats.Json;

/// <summary>The ticks of a JSON file's messages, as rows.</summary>
internal sealed class JsonRows(IFrames frames, JsonMapping mapping, int maxDepth) : IRows
{
    private readonly JsonMessage _message = new(mapping, maxDepth) { SymbolMayBeNumber = true };

    public Row Row => _message.Row;

    public long Remarks => 0;

    public bool MoveNext()
    {
        while (!_message.MoveNext())
        {
            if (!frames.MoveNext())
            {
                return false;
            }

            if (frames.Flaw is { } flaw)
            {
                _message.Refuse(frames.Text, Origin.Line(frames.Line), flaw);
            }
            else
            {
                _message.Load(frames.Text, Origin.Line(frames.Line));
            }
        }

        return true;
    }
}
