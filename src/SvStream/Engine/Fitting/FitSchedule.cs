namespace SvStream.Engine.Fitting;

/// <summary>When fits are asked for and when they take effect, counted in returns and never by a clock.</summary>
internal readonly struct FitSchedule(int window, int refitEvery)
{
    /// <summary>The returns at which the first fit is due.</summary>
    public int First => Math.Min(250, window);

    /// <summary>The returns between asking and taking effect. It spreads the work when many fall due at once.</summary>
    public int Lag => Math.Clamp(refitEvery / 10, 1, 25);

    public bool IsDue(long count) => count >= First && (count - First) % refitEvery == 0;
}
