using SvStream.Engine.State;

namespace SvStream.Engine.Ticks;

internal enum Verdict
{
    Pass,
    Refuted,
    Wait,
}

/// <summary>A suspect tick, or one that came after it, with what a reject would have to say about it.</summary>
internal readonly record struct HeldTick(Tick Tick, Origin Origin, string Text)
{
    public long Time => Tick.Time?.Ticks ?? Bar.NoTime;

    public HeldTick Pass(StateCodec state)
    {
        var tick = new Tick(
            state.Pass(Tick.Time),
            state.Pass(Tick.Price),
            state.Pass(Tick.High),
            state.Pass(Tick.Low),
            state.Pass(Tick.Size));
        var partition = state.Pass(Origin.Partition ?? -1);
        var origin = new Origin(partition < 0 ? null : partition, state.Pass(Origin.Position));
        return new HeldTick(tick, origin, state.Pass(Text));
    }
}
