using SvStream.Engine.Settings;
using SvStream.Engine.State;

namespace SvStream.Engine.Ticks;

/// <summary>Tells a tick after a pause from one with a wild timestamp, by the ticks that follow it.</summary>
internal sealed class TimeLeaps(SymbolSettings settings)
{
    /// <summary>
    /// Ticks that must agree with a leap beyond any pause seen, since believing it would make all later ticks late.
    /// </summary>
    private const int WildWitnesses = 4;

    /// <summary>The wall time after which a pause of a familiar length is believed without a witness.</summary>
    private const long Patience = 5 * TimeSpan.TicksPerSecond;

    // Ticks out of order by less than this are never taken for a sign that the one before them was wrong.
    private readonly long _slack = settings.Grace.Ticks
        + Math.Clamp(settings.Bar.Length.Ticks, 10 * TimeSpan.TicksPerSecond, TimeSpan.TicksPerHour);

    private readonly bool _rows = settings.Returns || settings.Bar.IsRows;
    private long _lastPause;
    private long _longestPause;

    private long Wild => Math.Max(14 * TimeSpan.TicksPerDay, 2 * Math.Max(_longestPause, settings.Bar.Length.Ticks));

    /// <summary>
    /// The first tick has no clock to be measured against, so it is suspect too. Holding it delays nothing, except
    /// where it is a return.
    /// </summary>
    public bool Suspects(long time, long clock, long silence) => time != Bar.NoTime && (clock == Bar.NoTime
        ? !settings.Returns
        : time - clock - silence > _slack + (_rows ? _lastPause : 0));

    public void Note(long time, long clock)
    {
        if (clock != Bar.NoTime)
        {
            _lastPause = time - clock;
            _longestPause = Math.Max(_longestPause, _lastPause);
        }
    }

    /// <summary>Judges the first held tick. When <paramref name="pressed"/>, no more witnesses will come.</summary>
    public Verdict Judge(List<HeldTick> held, long clock, long silence, long heldFor, bool pressed)
    {
        var time = held[0].Time;
        if (!Suspects(time, clock, silence))
        {
            return Verdict.Pass;
        }

        var first = clock == Bar.NoTime;
        var wild = !first && time - clock - silence > Wild;
        var (agree, differ) = (0, 0);
        for (var i = 1; i < held.Count; i++)
        {
            if (held[i].Time >= time - (first ? Wild : _slack))
            {
                agree++;
            }
            else if (held[i].Time > clock)
            {
                differ++;
            }

            // Against the first tick it takes two, as the wrong time may be the second one's.
            if (differ >= (first ? 2 : 1))
            {
                return Verdict.Refuted;
            }

            if (agree >= (wild ? WildWitnesses : 1))
            {
                return Verdict.Pass;
            }
        }

        if (!first && heldFor > Patience && time - clock <= Math.Max(_longestPause, 10 * _slack))
        {
            return Verdict.Pass;
        }

        // With no pause seen yet, nothing says that this one is too long.
        return !pressed ? Verdict.Wait : wild && agree == 0 && _longestPause > 0 ? Verdict.Refuted : Verdict.Pass;
    }

    public void Transfer(StateCodec state)
    {
        state.Transfer(ref _lastPause);
        state.Transfer(ref _longestPause);
    }
}
