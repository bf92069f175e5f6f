using System.Reactive.Disposables;
using System.Text;
using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Formats.Bytes;
using SvStream.Formats.Layouts;
using SvStream.Formats.Mapping;
using SvStream.Formats.Surveys;
using SvStream.Formats.Values;

namespace SvStream.Formats;

/// <summary>
/// The ticks of a file or a pipe, oldest first, in any form that docs/input.md lists. It is read once.
/// </summary>
/// <remarks>
/// Input that cannot be used throws a <see cref="UsageException"/>; a bad row is delivered as a reject.
/// </remarks>
internal sealed class TickFile : IObservable<Input>, IDisposable
{
    private readonly RewindableStream _raw;
    private readonly FileContent _content;
    private readonly Layout _layout;
    private readonly IRows _rows;
    private readonly TickBuilder _builder;
    private readonly Series[] _series;
    private readonly Row _row;
    private readonly byte[] _ownSymbol;
    private readonly double[] _extras;
    private int _nextSeries;

    private TickFile(string path, RewindableStream raw, ReadSettings settings)
    {
        (_raw, Name) = (raw, NameOf(path));
        (_content, var form, var survey) = FirstReading.Study(raw, settings);
        (_layout, _series) = (form.Layout, form.Layout.Series);
        (HoldsBars, HasTimes) = (survey.RowsAreBars, survey.HasTimes);
        (HasRange, HasSize) = (survey.HasRange, survey.HasSize);
        Bar = settings.Bar ?? (survey.RowsAreBars ? BarSize.Rows : new BarSize(TimeSpan.FromMinutes(1)));
        if (!HasTimes && !Bar.IsRows)
        {
            throw new UsageException($"it has no times, so --bar cannot be {Bar}; --map time=FIELD names them");
        }

        var own = survey.HasSymbols || _series[0].Symbol is not null ? "" : SymbolOf(path);
        if (own is not "" && settings.Symbols.Count > 0 && !settings.Symbols.Contains(own))
        {
            throw new UsageException($"--symbols: it names no symbols, and so holds only {CellText.Quote(own)}");
        }

        raw.RewindForGood();
        _rows = survey.IsNewestFirst ? new ReversedRows(form.OpenRows()) : form.OpenRows();
        (_row, _nextSeries) = (_rows.Row, _series.Length);
        (_ownSymbol, _extras) = (Encoding.UTF8.GetBytes(own), new double[_layout.Extras.Length]);
        var times = new TimeReader(survey.TimeFormat, settings.TimeZone, survey.RowsAreBars, settings.ZonesBySymbol);
        _builder = new TickBuilder(_layout, times, survey.Mark, settings) { TimeIsOptional = !HasTimes };

        Description = Describe(form, survey);
    }

    /// <summary>The file as messages name it.</summary>
    public string Name { get; }

    /// <summary>The bar of the settings, or what <c>auto</c> comes to.</summary>
    public BarSize Bar { get; }

    /// <summary>Whether the rows are bars already, whatever <see cref="Bar"/> makes of them.</summary>
    public bool HoldsBars { get; }

    public bool HasTimes { get; }

    /// <summary>Whether rows have a high and a low.</summary>
    public bool HasRange { get; }

    public bool HasSize { get; }

    /// <summary>Whether a row holds several symbols.</summary>
    public bool IsWide => _series.Length > 1;

    /// <summary>What was understood, in lines for a person.</summary>
    public IReadOnlyList<string> Description { get; }

    /// <summary>What became of the rows so far.</summary>
    public Tally Tally { get; } = new();

    /// <summary>How much has been read, from 0 to 1, or null for a pipe.</summary>
    public double? Progress => _rows is ReversedRows reversed ? reversed.Progress : _raw.Progress;

    /// <summary>Called before the reader may have to wait for a pipe: the moment to flush results.</summary>
    public Action? Waiting
    {
        get => _raw.Waiting;
        set => _raw.Waiting = value;
    }

    /// <summary>The row last delivered.</summary>
    public Row Row => _row;

    /// <summary>
    /// The values of <see cref="ReadSettings.Extras"/> in the row last delivered; NaN where it has none.
    /// </summary>
    public ReadOnlySpan<double> Extras
    {
        get
        {
            for (var index = 0; index < _extras.Length; index++)
            {
                _extras[index] = _builder.ReadNumber(_row[_layout.Extras[index]]);
            }

            return _extras;
        }
    }

    /// <summary>Opens a file and reads as much of it as it takes to understand it.</summary>
    /// <param name="path">The file's path, or <c>-</c> for standard input.</param>
    /// <param name="settings">What the user says about it.</param>
    /// <param name="content">The file, if it is already open. It is closed with the result.</param>
    public static TickFile Open(string path, ReadSettings settings, Stream? content = null)
    {
        var raw = new RewindableStream(
            content ?? (path == "-" ? Console.OpenStandardInput() : UserFiles.OpenRead(path)));
        try
        {
            return new TickFile(path, raw, settings);
        }
        catch (Exception error) when (IsAboutInput(error))
        {
            raw.Dispose();
            throw Refusal(NameOf(path), error);
        }
    }

    /// <summary>Gives the next tick or reject, which lasts until the next call.</summary>
    public bool TryRead(out Input input)
    {
        var found = TryRead(out var subject, out var tick);
        input = subject is string symbol ? new Input(symbol, tick, _row.Origin, _row)
            : found ? new Input((Reject)subject!)
            : default;
        return found;
    }

    /// <summary>The same in parts, for a caller that stores them: a whole input is slow to copy to the heap.</summary>
    /// <param name="subject">The tick's symbol, or a <see cref="Reject"/>.</param>
    /// <param name="tick">The tick, of <see cref="Row"/>.</param>
    public bool TryRead(out object? subject, out Tick tick)
    {
        while (_nextSeries < _series.Length || MoveNextRow())
        {
            var outcome = _builder.Build(_row, _series[_nextSeries++], _ownSymbol, out var symbol, out tick);
            Tally.Count(outcome);
            if (outcome == Outcome.Tick)
            {
                subject = symbol;
                return true;
            }

            // A row that is flawed or unwanted is so for all its series.
            _nextSeries = outcome == Outcome.Unwanted || _row.Flaw is not null ? _series.Length : _nextSeries;
            if (outcome == Outcome.Rejected)
            {
                subject = _builder.Reject;
                Tally.FirstReject ??= _builder.Reject;
                return true;
            }
        }

        Tally.Close(_rows.Remarks, _builder.UnreadableCells, IsWide);
        (subject, tick) = (null, default);
        return false;
    }

    /// <summary>Delivers the whole file before it returns. A failure is thrown to the caller.</summary>
    public IDisposable Subscribe(IObserver<Input> observer)
    {
        while (TryRead(out var input))
        {
            observer.OnNext(input);
        }

        observer.OnCompleted();
        return Disposable.Empty;
    }

    public void Dispose()
    {
        (_rows as IDisposable)?.Dispose();
        _content.Dispose();
        _raw.Dispose();
    }

    private static string NameOf(string path) => path == "-" ? "standard input" : path;

    /// <summary>The file's name without its folder and endings, as <c>spy</c> for <c>data/spy.csv.gz</c>.</summary>
    private static string SymbolOf(string path)
    {
        var name = Path.GetFileName(path);
        name =
            Path.GetExtension(name).ToLowerInvariant() is ".gz" or ".zip" && name.Count('.') > 1
                ? name[..name.LastIndexOf('.')]
                : name;
        return path == "-" ? "stdin" : Path.GetFileNameWithoutExtension(name) is { Length: > 0 } stem ? stem : name;
    }

    private static bool IsAboutInput(Exception error) => error is UsageException or InvalidDataException or IOException;

    private static Exception Refusal(string name, Exception error) => error switch
    {
        UsageException => new UsageException($"{name}: {error.Message}", error),
        InvalidDataException or EndOfStreamException => new UsageException(
            $"{name}: the archive is damaged, cut short or of an unknown kind: {error.Message}",
            error),
        _ => new FaultException($"{name}: {error.Message}", error),
    };

    private string[] Describe(FileForm form, Survey survey)
    {
        string?[] notes = [form.Name, .. _content.Notes, survey.MarkNote];
        var fields = _layout.Description is "price=" ? "values alone" : _layout.Description;
        var direction = survey.IsNewestFirst ? "; newest row first" : "";
        return
        [
            $"{Name}: {string.Join(", ", notes.OfType<string>())}; {fields}",
            $"{Name}: {survey.Times.Description}{direction}; {(Bar.IsRows ? "each row is a bar" : $"bars of {Bar}")}",
        ];
    }

    private bool MoveNextRow()
    {
        try
        {
            var moved = _rows.MoveNext();
            _nextSeries = moved ? 0 : _nextSeries;
            return moved;
        }
        catch (Exception error) when (IsAboutInput(error))
        {
            throw Refusal(Name, error);
        }
    }
}
