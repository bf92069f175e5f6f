using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Engine.State;

namespace SvStream.Engine;

/// <summary>
/// A set of symbols with one owner: a file, or a partition. It is told when a tick arrives and when time passes, and
/// emits its records before the call returns.
/// </summary>
internal sealed class Market(
    Func<string, SymbolSettings> settingsFor,
    SymbolQuota quota,
    IFitRunner fits,
    Action<Output> emit) : IDisposable
{
    private readonly Dictionary<string, SymbolEngine> _symbols = new(StringComparer.Ordinal);

    public int Count => _symbols.Count;

    public IEnumerable<string> Symbols => _symbols.Keys;

    public bool HasRoom => quota.HasRoom;

    public bool Holds(string symbol) => _symbols.ContainsKey(symbol);

    /// <summary>Takes a tick, or passes a reject on. It waits if a fit that must take effect now is late.</summary>
    public void Accept(in Input input)
    {
        if (input.Reject is { } reject)
        {
            emit(reject);
        }
        else if (_symbols.TryGetValue(input.Symbol, out var engine))
        {
            engine.Accept(input);
        }
        else if (Refusal(input.Symbol) is { } refusal)
        {
            var symbol = input.Symbol.Length <= quota.Limits.SymbolLength ? input.Symbol : null;
            emit(new Reject(RejectReason.Limit, refusal, symbol, input.Origin, input.ReadText()));
        }
        else
        {
            // A symbol comes into being with its first usable tick, so that bad ones cannot use up the limit.
            engine = Open(input.Symbol);
            engine.Accept(input);
            if (engine.HasBegun)
            {
                Keep(input.Symbol, engine);
            }
        }
    }

    /// <summary>Runs the clocks of quiet symbols on. Call it only while no tick is waiting to be read.</summary>
    public void TimePassed(TimeSpan elapsed)
    {
        foreach (var engine in _symbols.Values)
        {
            engine.TimePassed(elapsed);
        }
    }

    /// <summary>The input has ended: closes every bar.</summary>
    public void Finish()
    {
        foreach (var engine in _symbols.Values)
        {
            engine.Finish();
        }
    }

    /// <summary>Starts a new symbol from its past, which makes no records.</summary>
    public void WarmUp(string symbol, IEnumerable<Tick> history)
    {
        var engine = Open(symbol);
        engine.WarmUp(history);
        Keep(symbol, engine);
    }

    /// <summary>
    /// A symbol's whole state. Its large arrays lie at fixed places, so one bar changes few of the bytes.
    /// </summary>
    public byte[] Save(string symbol) => StateCodec.Save(SymbolEngine.StateVersion, _symbols[symbol].Transfer);

    /// <summary>Puts a symbol back as it was saved, whatever the limit on symbols.</summary>
    /// <returns>Its latest estimate, and its alerts that are firing.</returns>
    /// <exception cref="SavedStateException">The state cannot be used. The market is unchanged.</exception>
    public IReadOnlyList<Output> Restore(string symbol, ReadOnlyMemory<byte> state)
    {
        var engine = Open(symbol);
        StateCodec.Restore(SymbolEngine.StateVersion, state, engine.Transfer);
        engine.Resume();
        Keep(symbol, engine);
        return engine.Standing;
    }

    /// <exception cref="SavedStateException">The state could not be restored.</exception>
    public void Check(string symbol, ReadOnlyMemory<byte> state) =>
        StateCodec.Restore(SymbolEngine.StateVersion, state, Open(symbol).Transfer);

    public void Remove(string symbol) => quota.Used -= _symbols.Remove(symbol) ? 1 : 0;

    /// <summary>Drops all symbols, and gives their room back.</summary>
    public void Dispose()
    {
        quota.Used -= _symbols.Count;
        _symbols.Clear();
    }

    private string? Refusal(string symbol) =>
        symbol.Length > quota.Limits.SymbolLength
            ? $"the symbol's name has {symbol.Length} characters, over the limit of {quota.Limits.SymbolLength} "
                + "(limits.symbolLength)"
            : quota.HasRoom ? null
            : $"this instance is at its limit of {quota.Limits.Symbols} symbols (limits.symbols)";

    private SymbolEngine Open(string symbol) => new(symbol, settingsFor(symbol), fits, emit);

    private void Keep(string symbol, SymbolEngine engine)
    {
        Remove(symbol);
        _symbols.Add(symbol, engine);
        quota.Used++;
    }
}
