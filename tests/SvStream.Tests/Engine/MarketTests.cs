using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;

namespace SvStream.Tests.Engine;

public sealed class MarketTests
{
    [Fact]
    public void One_symbols_clock_never_makes_another_late()
    {
        var ticks = new Truth(1).Ticks(50, 4);
        var rig = new Rig();

        foreach (var tick in ticks)
        {
            rig.Market.Accept(new Input("AHEAD", tick with { Time = tick.Time!.Value.AddYears(1) }));
            rig.Feed(tick);
        }

        rig.Finish().Outputs.RemoveAll(output => output is Estimate { Symbol: "AHEAD" });
        Assert.Equal(Rig.Replay(ticks).Json<Output>(), rig.Json<Output>());
    }

    [Fact]
    public void Symbols_past_a_limit_are_refused_by_its_name_and_bad_ticks_use_none_of_it()
    {
        var rig = new Rig(limits: new Limits { Symbols = 1, SymbolLength = 4 });
        var tick = new Tick(Rig.Start, 100);

        rig.Market.Accept(new Input("BAD", tick with { Price = -1 }));
        foreach (var symbol in new[] { "LONGER", "A", "B", "A" })
        {
            rig.Market.Accept(new Input(symbol, tick));
        }

        Assert.Equal(
            [RejectReason.BadPrice, RejectReason.Limit, RejectReason.Limit], rig.Rejects.Select(r => r.Reason));
        Assert.Contains("limits.symbolLength", rig.Rejects[1].Message);
        Assert.Contains("limits.symbols", rig.Rejects[2].Message);
        Assert.True(rig.Market.Holds("A"));
    }

    [Fact]
    public void A_symbol_warmed_from_history_is_calibrated_from_its_first_estimate()
    {
        var rows = new Truth(2).Closes(Truth.Weekdays(Rig.Start).Take(610));
        var rig = new Rig(Rig.Rows);

        rig.Market.WarmUp(Rig.Symbol, rows[..600]);
        Assert.Empty(rig.Outputs);
        rig.Feed(rows[600..]).Finish();

        Assert.Equal((1, SymbolStatus.Ok), (rig.Estimates[0].Seq, rig.Estimates[0].Status));
        Assert.Equal(Rig.Replay(rows, Rig.Rows)
            .Estimates[^10..].Select(e => e.Volatility), rig.Estimates.Select(e => e.Volatility));
    }
}
