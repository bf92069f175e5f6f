using System.Globalization;
using System.Text;
using SvStream;
using SvStream.Engine;
using SvStream.Engine.Settings;
using SvStream.Formats;
using SvStream.Formats.Mapping;
using SvStream.Formats.Values;
using SvStream.Formats.Writing;

namespace StreamSv.Fuzz;

/// <summary>The readers of ticks and times. Any exception but a refusal is a finding.</summary>
internal static class InputTargets
{
    private static readonly TimeZoneInfo NewYork = TimeZoneInfo.FindSystemTimeZoneById("America/New_York");

    /// <summary>
    /// The bytes as a file and as a message. Their length chooses the settings, so that seeds are plain files.
    /// </summary>
    public static void Ticks(byte[] bytes)
    {
        var settings = (bytes.Length % 8) switch
        {
            0 => new ReadSettings { Map = FieldMap.Parse("time=1,price=2") },
            1 => new ReadSettings { Map = FieldMap.Parse("time=data.T,price=data.p"), Where = [new("e", "t")] },
            2 => new ReadSettings { Limits = new Limits { MessageBytes = 60, Depth = 3 }, TimeZone = NewYork },
            3 => new ReadSettings { Returns = true, Symbols = ["A", "fuzz"] },
            _ => new ReadSettings(),
        };
        var reader = new MessageReader(settings);
        foreach (var input in reader.Read(bytes, "K"u8, DateTime.UnixEpoch, new Origin(0, 0)))
        {
            Use(input);
        }

        // A message must mean the same after others of its shape.
        foreach (var line in bytes.AsSpan().Split((byte)'\n'))
        {
            if (!Meaning(reader, bytes[line]).SequenceEqual(Meaning(new MessageReader(settings), bytes[line])))
            {
                throw new InvalidOperationException("A message was read otherwise after those before it.");
            }
        }

        try
        {
            using var file = TickFile.Open("fuzz.csv", settings, new MemoryStream(bytes));
            while (file.TryRead(out var input))
            {
                Use(input);
            }
        }
        catch (UsageException)
        {
            // A refusal is a right answer.
        }
    }

    /// <summary>A time in each format, and as a number. A second line is a value of <c>--time-format</c>.</summary>
    public static void Times(byte[] bytes)
    {
        var end = Array.IndexOf(bytes, (byte)'\n');
        var text = end < 0 ? bytes : bytes[..end];
        List<TimeFormat> formats =
        [
            .. Enum.GetValues<DateOrder>().Select(order => new TimeFormat(order)),
            .. Enum.GetValues<NumericTime>().Select(numbers => new TimeFormat(Numbers: numbers)),
        ];
        try
        {
            formats.Add(TimeFormat.Parse(Encoding.UTF8.GetString(bytes.AsSpan(end + 1))));
        }
        catch (FormatException)
        {
            // A refusal is a right answer.
        }

        foreach (var format in formats)
        {
            var reader = new TimeReader(format, NewYork);
            if (!reader.TryRead(text, "A", out var time))
            {
                reader.Explain(text);
                continue;
            }

            // What is published must be read back as the same time.
            var written = Encoding.UTF8.GetBytes(time.ToString("O", CultureInfo.InvariantCulture));
            var isSame =
                new TimeReader(new TimeFormat(), NewYork).TryRead(written, "A", out var again) && again == time;
            Require(isSame || time.Year is < 1000 or > 9998);
        }

        var isPlain = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var expected);
        var isRead = NumberText.TryParse(text, DecimalMark.Point, out var number);
        Require(!isPlain || text.Contains((byte)0) || (isRead && number.Equals(expected)));
        NumberText.TryParseQuantity(text, DecimalMark.Comma, out _);
    }

    private static IEnumerable<(string, Tick, string?)> Meaning(MessageReader reader, byte[] message) =>
        reader.Read(message, "K"u8, DateTime.UnixEpoch, new Origin(0, 0)).ToArray()
            .Select(input => (input.Symbol, input.Tick, input.Reject?.Message));

    private static void Use(in Input input)
    {
        Require(input.Reject is not null || input.Symbol.Length > 0);
        _ = input.Reject is { } reject ? RecordJson.ToText(reject) : input.ReadText();
    }

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidOperationException("A property does not hold.");
        }
    }
}
