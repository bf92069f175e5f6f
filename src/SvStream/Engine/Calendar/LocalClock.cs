namespace SvStream.Engine.Calendar;

/// <summary>Moves between UTC and a zone's wall clock, both in 100 ns ticks from Monday 1 January of year 1.</summary>
internal readonly struct LocalClock(TimeZoneInfo zone)
{
    public const int MinutesPerDay = 1440;

    private static readonly long Earliest = new DateTime(10, 1, 1).Ticks;
    private static readonly long Latest = new DateTime(9000, 1, 1).Ticks;

    /// <summary>Whether a time leaves room on both sides for any bar, offset or horizon.</summary>
    public static bool Covers(long time) => time >= Earliest && time < Latest;

    public static int MinuteOfDay(long local) => (int)(local / TimeSpan.TicksPerMinute % MinutesPerDay);

    public static long Day(long local) => local / TimeSpan.TicksPerDay;

    public long ToLocal(long utc) => utc + Offset(utc);

    /// <summary>The first instant at which the wall clock shows this time or a later one.</summary>
    public long ToUtc(long local)
    {
        var byEarlierOffset = local - Offset(local - TimeSpan.TicksPerDay);
        var byLaterOffset = local - Offset(local + TimeSpan.TicksPerDay);
        var first = Math.Min(byEarlierOffset, byLaterOffset);
        return ToLocal(first) >= local ? first : Math.Max(byEarlierOffset, byLaterOffset);
    }

    private long Offset(long utc) =>
        ReferenceEquals(zone, TimeZoneInfo.Utc) ? 0 : zone.GetUtcOffset(new DateTime(utc, DateTimeKind.Utc)).Ticks;
}
