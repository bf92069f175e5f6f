using System.Globalization;
using SvStream.Formats;

namespace SvStream.Tests.Formats;

/// <summary>Real files. The counts and last values were taken from them with wc, awk and tail.</summary>
public class VendorFileTests
{
    [Theory]
    [InlineData("papers/four-currencies-1981-1985.csv", 4 * 946, "USXSUI", null, 2.5355, "rows")]
    [InlineData("daily/sp500-1999-2018.csv", 5031, "sp500-1999-2018", "2018-12-31", 2506.850098, "rows")]
    [InlineData("daily/sp500-1927-2020.csv", 23212, "sp500-1927-2020", "2020-05-29", 3044.310059, "rows")]
    [InlineData("daily/usdchf-fred.csv", 12_731, "DEXSZUS", "2021-10-01", 0.9297, "rows")]
    [InlineData("daily/euro-23-currencies.csv", 23 * 3140, "USD", "2012-04-04", 1.3142, "rows")]
    [InlineData("bars/spy-5m-2018-2020.csv", 58020, "spy-5m-2018-2020", "2020-12-31 20:59", 373.87, "rows")]
    [InlineData("bars/btc-1m-2022-01.csv", 45031, "btc-1m-2022-01", "2022-02-01 05:31", 38544, "rows")]
    [InlineData("bars/euro-future-1m-2024-01.csv", 29996, "euro-future-1m-2024-01", "2024-01-31 23:59", 1.0823, "rows")]
    [InlineData("ticks/btc-tardis-trades.csv", 9999, "BTCUSDT", "2020-02-22 02:05:47.728", 9666.84, "1m")]
    [InlineData("ticks/stock-taq-raw.csv", 77263, "XXX", "2018-01-03 19:55:37.790", 157.45, "1m")]
    [InlineData("ticks/coinbase-websocket.jsonl", 214, "SKL-USD", "2021-04-17 16:44:06.669388", 0.7902, "1m")]
    [InlineData("layouts/investing.csv", 400, "investing", "2026-07-23", 7408.30, "rows")]
    [InlineData("layouts/nasdaq.csv", 400, "nasdaq", "2020-02-28", 273.36, "rows")]
    [InlineData("layouts/yfinance.csv", 400, "^GSPC", "2011-08-03", 1260.3399658203125, "rows")]
    [InlineData("layouts/metatrader5.csv", 400, "metatrader5", "2025-07-02 09:15", 1.17811, "rows")]
    public void A_file_that_names_its_columns_needs_no_flags(
        string name, int count, string symbol, string? time, double price, string bar)
    {
        var reading = Read(name, new ReadSettings());

        Check(reading, count, symbol, time, price);
        Assert.Equal(bar, reading.Bar.ToString());
    }

    [Theory]
    [InlineData("papers/pound-dollar-returns.dat", "--returns", 945, null, 2.18840602683325)]
    [InlineData("bars/spy-1m-ninjatrader.csv", "time=1,price=5,high=3,low=4,size=6", 17577, "2011-03-31 23:59", 132.72)]
    [InlineData("ticks/btc-bitstamp-2011.csv", "time=1,price=2,size=3", 9999, "2012-05-31 08:41:18", 5.1)]
    [InlineData("ticks/eurusd-histdata.csv", "time=1,bid=2,ask=3", 9500, "2020-01-01 23:00:52.125", 1.12131)]
    [InlineData("layouts/binance-trades.csv", "time=5,price=2,size=3", 2000, "2019-04-01 00:20:23.151", 4097.44)]
    public void A_file_without_a_header_is_read_with_the_flag_that_its_refusal_suggests(
        string name, string suggestion, int count, string? time, double price)
    {
        var refusal = Assert.Throws<UsageException>(() => Read(name, new ReadSettings())).Message;

        Assert.Contains(suggestion, refusal);
        Check(Read(name, Reading.Following(refusal)), count, Path.GetFileNameWithoutExtension(name), time, price);
    }

    [Fact]
    public void Raw_exchange_messages_are_read_with_the_map_and_condition_that_their_refusal_suggests()
    {
        const string Name = "ticks/binance-websocket.jsonl";
        var refusal = Assert.Throws<UsageException>(() => Read(Name, new ReadSettings())).Message;

        Assert.EndsWith("--map symbol=data.s,time=data.T,price=data.p,size=data.q --where data.e=aggTrade", refusal);
        Check(Read(Name, Reading.Following(refusal)), 91, "CTKUSDT", "2021-07-22 22:26:10.366", 1.012);
    }

    private static Reading Read(string name, ReadSettings settings) =>
        Reading.Of(File.OpenRead(Needs.MarketData(name)), settings, name);

    private static void Check(Reading reading, int count, string symbol, string? time, double price)
    {
        var last = reading.Ticks[^1];
        Assert.Empty(reading.Rejects);
        Assert.Equal((count, symbol), (reading.Ticks.Count, last.Symbol));
        Assert.Equal(time is null ? null : DateTime.Parse(time, CultureInfo.InvariantCulture), last.Tick.Time);
        Assert.Equal(price, last.Tick.Price, 1e-12);
    }
}
