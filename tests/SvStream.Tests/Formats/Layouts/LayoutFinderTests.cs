using SvStream.Engine;
using SvStream.Formats;
using SvStream.Formats.Mapping;

namespace SvStream.Tests.Formats.Layouts;

public class LayoutFinderTests
{
    private const string Yahoo = "Date,Open,High,Low,Close,Adj Close,Volume\n2024-01-02,9,12,8,10,5,700\n";

    private static readonly DateTime Day = new(2024, 1, 2);

    [Fact]
    public void An_adjusted_close_is_used_with_the_range_scaled_to_match_and_that_is_said()
    {
        var reading = Reading.Of(Yahoo);

        Assert.Equal(new Tick(Day, 5, 6, 4, 700), Assert.Single(reading.Ticks).Tick);
        Assert.Contains("price=Adj Close (adjusted; high and low are scaled to match)", reading.Told);
    }

    [Theory]
    [InlineData("price=close", 10, 12, 8)]
    [InlineData("price=6", 5, 6, 4)]
    [InlineData("price=Open", 9, double.NaN, double.NaN)]
    [InlineData("price=Close,high=none,low=none", 10, double.NaN, double.NaN)]
    public void A_mapped_price_keeps_the_range_only_if_it_is_a_close(
        string map,
        double price,
        double high,
        double low
    ) => Assert.Equal(new Tick(Day, price, high, low, 700), Assert.Single(Reading.Of(Yahoo, Map(map)).Ticks).Tick);

    [Theory]
    [InlineData("date,A,B\n2024-01-02,1,2\n")]
    [InlineData("date,ticker,close\n2024-01-02,A,1\n2024-01-02,B,2\n")]
    [InlineData("Index,A.Open,A.Close,B.Open,B.Close\n2024-01-02,7,1,7,2\n")]
    [InlineData("Date,Close_A,Close_B,Open_A,Open_B\n2024-01-02,1,2,7,7\n")]
    [InlineData("Price,Close,Close,Open,Open\nTicker,A,B,A,B\nDate,,,,\n2024-01-02,1,2,7,7\n")]
    [InlineData(",A,,B,\nDate,Open,Close,Open,Close\n2024-01-02,7,1,7,2\n")]
    [InlineData("[{\"date\":\"2024-01-02\",\"AA\":7,\"A\":1,\"B\":2}]")]
    public void Long_and_wide_files_give_the_same_ticks(string text) => Assert.Equal(
        [("A", new Tick(Day, 1)), ("B", new Tick(Day, 2))],
        Reading.Of(text, new ReadSettings { Symbols = text[0] == '[' ? ["A", "B"] : [] }).Ticks);

    [Theory]
    [InlineData("Date,AAPL,LOW,MSFT,XOM\n2024-01-02,1,2,3,4\n", "AAPL LOW MSFT XOM")]
    [InlineData("Date,7203,6758\n2024-01-02,1,2\n2024-01-03,1,2\n", "7203 6758")]
    [InlineData("Date,Gold,Crude oil\n2024-01-02,1,NaN\n2024-01-03,,2\n", "Gold,Crude oil")]
    public void The_columns_of_a_wide_file_may_have_any_names(string text, string symbols) =>
        Assert.Equal(
            symbols.Split(symbols.Contains(',') ? ',' : ' '),
            Reading.Of(text).Ticks.Select(each => each.Symbol).Distinct());

    [Fact]
    public void Symbols_chooses_columns_in_its_own_order() => Assert.Equal(
        [3, 1], Reading.Of("date,A,B,C\n2024-01-02,1,2,3\n", new ReadSettings { Symbols = ["C", "A"] }).Prices);

    [Theory]
    [InlineData("date,A,B\n2024-01-02,1,2\n", "it has A, B")]
    [InlineData("date,symbol,price\n2024-01-02,A,2\n", "it has A")]
    [InlineData("date,close\n2024-01-02,2\n", "holds only 'own'")]
    public void A_symbol_that_is_not_there_is_refused(string text, string cause) =>
        Assert.Contains(cause, Reading.Refusal(text, new ReadSettings { Symbols = ["Z"] }));

    [Fact]
    public void Quotes_give_their_middle_where_no_trade_is_recorded()
    {
        var reading = Reading.Of("time,bid,ask,last\n1704205800,1,2,0\n1704205801,0,2,0\n1704205802,,2,0\n");

        Assert.Equal([1.5, 0], reading.Prices);
    }

    [Theory]
    [InlineData("date,close,close\n2024-01-02,1,2\n", "price=2 or --map price=3")]
    [InlineData("date,open,fin\n2024-01-02,1,2\n", "no field is named as a price")]
    [InlineData(
        "date,firm,close\n2024-01-02,Ab,1\n2024-01-02,Cd,1\n2024-01-03,Ab,1\n2024-01-03,Cd,1\n",
        "--map symbol=firm")]
    [InlineData("1704205800,9,12,10,11,5\n1704205860,10,13,11,12,90\n", "--map time=1,price=5,high=3,low=2,size=6")]
    [InlineData(
        "EUR/USD,20240102 00:00:01.5,1.1001,1.1003\nEUR/USD,20240102 00:00:02.5,1.1002,1.1004\n",
        "symbol=1,time=2,bid=3,ask=4")]
    [InlineData(
        "2024.01.02,00:00,10,12,9,11,5\n2024.01.02,00:01,11,13,10,12,90\n",
        "time=1+2,price=6,high=4,low=5,size=7")]
    public void Where_the_names_leave_it_open_the_refusal_suggests_a_map(string text, string suggestion) =>
        Assert.Contains(suggestion, Reading.Refusal(text));

    [Fact]
    public void A_field_that_is_not_there_is_refused_with_those_that_are() =>
        Assert.Contains("no field 'Cloze'; it has Date, Open, High", Reading.Refusal(Yahoo, Map("price=Cloze")));

    [Fact]
    public void With_returns_a_column_of_returns_beats_the_close() => Assert.Equal(
        [-1.5], Reading.Of("Date,Price,Change %\n2024-01-02,10,-1.5%\n", new ReadSettings { Returns = true }).Prices);

    [Fact]
    public void Extra_fields_come_with_each_tick_and_are_not_taken_for_symbols()
    {
        var text = new MemoryStream("date,y,rate\n2024-01-03,2,NA\n2024-01-02,1,0.5\n"u8.ToArray());
        using var file = TickFile.Open("own", new ReadSettings { Extras = ["rate"] }, text);
        var rows = new List<(double Price, double Extra)>();

        while (file.TryRead(out var input))
        {
            rows.Add((input.Tick.Price, file.Extras[0]));
        }

        Assert.Equal([(1, 0.5), (2, double.NaN)], rows);
    }

    [Fact]
    public void Series_pasted_side_by_side_keep_their_own_dates()
    {
        var reading = Reading.Of(
            "Date,AAPL,Date,MSFT\n2024-01-03,11.5,2024-01-10,21.5\n2024-01-02,10.5,2024-01-09,20.5\n");

        Assert.Equal(
            [("AAPL", 2), ("MSFT", 9), ("AAPL", 3), ("MSFT", 10)],
            reading.Ticks.Select(each => (each.Symbol, each.Tick.Time!.Value.Day)));
    }

    [Fact]
    public void Columns_that_may_be_series_are_named_when_one_passes_for_the_price() =>
        Assert.Contains("not used: SPY, QQQ", Reading.Of("Date,SPY,MID,QQQ\n2024-01-02,470.5,50.5,400.5\n").Told);

    [Fact]
    public void Two_series_under_one_name_are_refused_until_a_field_tells_them_apart()
    {
        var text = "gvkey,date,close\n" + string.Concat(
            Enumerable.Range(10, 12).Select(day => $"1690,2024-01-{day},10.{day}\n1691,2024-01-{day},12.{day}\n"));

        Assert.Contains("--map symbol=FIELD", Reading.Refusal(text));
        Assert.Equal(2, Reading.Of(text, Map("symbol=gvkey")).Ticks.DistinctBy(each => each.Symbol).Count());
    }

    [Fact]
    public void Ticks_that_have_lost_their_seconds_are_gathered_into_minutes()
    {
        var text = "time,price\n"
            + string.Concat(Enumerable.Range(30, 60).Select(i => $"2024-01-02 09:{i / 3},10.{i}\n"));

        Assert.Equal("1m", Reading.Of(text).Bar.ToString());
    }

    private static ReadSettings Map(string map) => new() { Map = FieldMap.Parse(map) };
}
