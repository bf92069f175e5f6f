using System.Globalization;
using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Engine.State;

namespace SvStream.Engine.Baskets;

/// <summary>
/// One basket's state machine, from its members' bars to its records. It has no I/O, clock or threads.
/// </summary>
internal sealed class Basket
{
    /// <summary>
    /// The format of <see cref="Save"/>. Any change to what it holds needs a new one, and a migration.
    /// </summary>
    private const int StateVersion = 1;

    private readonly BasketSettings _settings;
    private readonly JointEstimator _estimator;
    private readonly Aligner _aligner;

    /// <param name="settings">The basket's settings.</param>
    /// <param name="mostHeld">The bars of one member that may wait for the others.</param>
    /// <param name="fits">Runs its fits.</param>
    /// <param name="emit">Gets its records, before the call that caused them returns.</param>
    public Basket(BasketSettings settings, int mostHeld, IFitRunner fits, Action<Output> emit)
    {
        _settings = settings;
        _estimator = new JointEstimator(settings, fits, emit);
        _aligner = new Aligner(settings.Symbols, !settings.Returns, mostHeld, _estimator.Take);
    }

    /// <inheritdoc cref="Aligner.Unheard"/>
    public IEnumerable<string> Unheard => _aligner.Unheard;

    /// <inheritdoc cref="Aligner.Accept"/>
    public void Accept(MemberNews news) => _aligner.Accept(news);

    /// <inheritdoc cref="Aligner.Finish"/>
    public void Finish() => _aligner.Finish();

    public byte[] Save() => StateCodec.Save(StateVersion, Transfer);

    /// <summary>Puts a new basket where a saved one was.</summary>
    /// <exception cref="SavedStateException">The state cannot be used, and nor can this basket any more.</exception>
    public void Restore(ReadOnlyMemory<byte> state)
    {
        Check(state);
        _estimator.Resume();
    }

    /// <summary>Reads a saved state into a basket that is then thrown away, and starts no fit.</summary>
    public void Check(ReadOnlyMemory<byte> state) => StateCodec.Restore(StateVersion, state, Transfer);

    private void Transfer(StateCodec state)
    {
        state.RequireSetting("--basket", $"{_settings.Name}={string.Join(',', _settings.Symbols)}");
        state.RequireSetting("--bar", _settings.Bar.ToString());
        state.RequireSetting("--window", _settings.Window.ToString(CultureInfo.InvariantCulture));
        state.RequireSetting("--refit-every", _settings.RefitEvery.ToString(CultureInfo.InvariantCulture));
        state.RequireSetting("--parameters", _settings.Parameters is null ? "none" : "given");
        _estimator.Transfer(state);
        _aligner.Transfer(state);
    }
}
