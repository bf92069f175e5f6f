using System.Runtime.InteropServices;
using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Formats.Json;
using SvStream.Formats.Mapping;
using SvStream.Formats.Values;

namespace SvStream.Formats;

/// <summary>
/// Reads the ticks in the messages of a topic, under the same mapping as a JSON file. For one thread.
/// </summary>
internal sealed class MessageReader
{
    /// <summary>A zero and the schema's number, which Confluent's serializers put before the payload.</summary>
    private const int RegistryPrefix = 5;

    private static readonly Flaw Empty = Flaw.Malformed("the message is empty");

    private static readonly Flaw NotJson = Flaw.Malformed(
        "the message has a Schema Registry prefix and no JSON after it; "
        + "it looks like Avro or Protobuf, which are not read");

    private readonly List<Input> _inputs = [];
    private readonly JsonMessage _message;
    private readonly TickBuilder _builder;
    private readonly Series _series;
    private readonly int _maxBytes;

    public MessageReader(ReadSettings settings)
    {
        var mapping = new JsonMapping(settings);
        var times = new TimeReader(settings.TimeFormat ?? new(), settings.TimeZone, false, settings.ZonesBySymbol);
        _message = new JsonMessage(mapping, settings.Limits.Depth);
        _builder = new TickBuilder(mapping.Layout, times, settings.DecimalMark ?? DecimalMark.Point, settings)
        {
            TimeIsOptional = settings.Returns || settings.Bar is { IsRows: true },
        };
        _series = mapping.Layout.Series[0];
        _maxBytes = settings.Limits.MessageBytes;
    }

    /// <summary>Reads one message. It never throws, and allocates nothing for an ordinary tick.</summary>
    /// <param name="value">The message; empty for a tombstone.</param>
    /// <param name="key">The symbol of ticks that name none.</param>
    /// <param name="timestamp">The time, in UTC, of ticks that have none.</param>
    /// <param name="origin">The partition and offset.</param>
    /// <returns>The wanted ticks and then at most one reject, valid until the next call.</returns>
    public ReadOnlySpan<Input> Read(
        ReadOnlySpan<byte> value,
        ReadOnlySpan<byte> key,
        DateTime? timestamp,
        Origin origin)
    {
        Load(value, origin);
        key = key is [0, _, _, _, _, (byte)'"', ..] ? key[RegistryPrefix..] : key;
        key = key is [(byte)'"', .., (byte)'"'] ? key[1..^1] : key;

        _inputs.Clear();
        _builder.Timestamp = timestamp;
        Reject? first = null;
        var failures = 0;
        for (var row = _message.Row; _message.MoveNext();)
        {
            var outcome = _builder.Build(row, _series, key, out var symbol, out var tick);
            if (outcome == Outcome.Tick)
            {
                _inputs.Add(new Input(symbol, tick, origin, row));
            }
            else if (outcome != Outcome.Unwanted && failures++ == 0)
            {
                first = outcome == Outcome.Rejected
                    ? _builder.Reject
                    : new Reject(RejectReason.Malformed, "the price is missing", null, origin, row.ReadText());
            }
        }

        // One reject for each element would let a message multiply itself on the topic of rejects.
        if (first is not null)
        {
            var more = failures > 1 ? $" (and {failures - 1} more of this message's ticks were not usable)" : "";
            _inputs.Add(new Input(first with { Message = first.Message + more }));
        }

        return CollectionsMarshal.AsSpan(_inputs);
    }

    private void Load(ReadOnlySpan<byte> value, Origin origin)
    {
        if (value.IsEmpty || value.Length > _maxBytes)
        {
            _message.Refuse(value, origin, value.IsEmpty ? Empty : Flaw.TooLong("message", _maxBytes));
        }
        else if (value.Length < RegistryPrefix || value[0] != 0)
        {
            _message.Load(value.StartsWith("\ufeff"u8) ? value[3..] : value, origin);
        }
        else if (_message.Load(value[RegistryPrefix..], origin) is { Reason: RejectReason.Malformed })
        {
            _message.Refuse(value, origin, NotJson);
        }
    }
}
