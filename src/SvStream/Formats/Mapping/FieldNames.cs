namespace SvStream.Formats.Mapping;

/// <summary>What a field's name says.</summary>
/// <param name="Role">Its role.</param>
/// <param name="Rank">Among several fields with one role, the lowest rank is used.</param>
/// <param name="IsClose">Whether it is the price of a bar, not of a tick.</param>
/// <param name="IsWeak">
/// Whether the name is so general that it counts only in a table, where the values bear it out.
/// </param>
internal readonly record struct Meaning(Role Role, int Rank, bool IsClose, bool IsWeak);

/// <summary>The usual names of each role. Case, punctuation and anything in brackets do not count.</summary>
internal static class FieldNames
{
    private const int MaxLength = 48;

    private const string Closes =
        "close closeprice closingprice closing closelast lastclose pxlast settle settlement settleprice schluss "
        + "schlusskurs clôture cloture cierre chiusura fechamento slot slotkoers zamkniecie zamknięcie закрытие 收盘 "
        + "收盘价 終値 종가";

    private const string ReturnNames =
        "return returns ret logreturn logreturns logret dailyreturn rendite pctchange changepercent change";

    /// <summary>In order of preference. The names after a bar are weak.</summary>
    private static readonly (Role Role, string Names)[] Synonyms =
    [
        (Role.Symbol, "symbol ticker sym productid instrument instrumentid instid instrumentname pair currencypair "
            + "tickersymbol tradingsymbol symbolid symroot ric tscode | security stock asset isin code contract "
            + "coin market permno name 代码 股票代码 тикер"),
        (Role.Time, "time timestamp datetime ts tradetime transacttime tsevent eventtime exchangetime "
            + "exchangetimestamp siptimestamp unixtime unixtimestamp unix epoch timestampms timems timestampus "
            + "timestampns dt opentime closetime starttime timeopen gmttime localtime localtimestamp createdat "
            + "timem | zeit uhrzeit heure hora ora время 时间"),
        (Role.Date, "date tradedate tradingdate observationdate pricedate dtyyyymmdd datadate | day period "
            + "timeperiod month datum fecha data дата 日期 日付 날짜"),
        (Role.Price, $"price {Closes} last lastprice tradeprice px lastpx ltp prc mid midprice | value rate obsvalue "
            + "nav kurs preis letzter zuletzt cours prix dernier precio último ultimo prezzo preço preco koers цена "
            + "价格"),
        (Role.Adjusted, "adjclose adjustedclose closeadj adjusted adjcloseprice adjustedcloseprice adjprice "
            + "adjustedprice"),
        (Role.Bid, "bid bidprice bestbid bestbidprice bidpx pxbid bidclose | geld"),
        (Role.Ask, "ask askprice bestask bestaskprice askpx pxask askclose offer ofr | brief"),
        (Role.Open, "open openprice openingprice pxopen | eröffnung erster ouverture apertura abertura otwarcie "
            + "открытие 开盘 开盘价 始値 시가"),
        (Role.High, "high highprice pxhigh | hi max hoch tageshoch höchst haut plushaut máximo maximo máxima "
            + "massimo najwyzszy najwyższy макс максимум 最高 最高价 高値 고가"),
        (Role.Low, "low lowprice pxlow | lo min tief tagestief tiefst bas plusbas mínimo minimo mínima najnizszy "
            + "najniższy мин минимум 最低 最低价 安値 저가"),
        (Role.Size, "size qty quantity lastsize tradesize lastqty volume vol amount pxvolume | shares sharestraded "
            + "totalvolume realvolume tickvol tickvolume volumen stück wolumen объем объём 成交量 出来高 거래량"),
    ];

    /// <summary>Words that may stand beside a name without changing its meaning, as in <c>timestamp_utc</c>.</summary>
    private static readonly string[] Qualifiers =
        ["utc", "gmt", "est", "et", "cet", "ms", "usd", "usdt", "eur", "gbp", "chf", "jpy", "inr", "btc"];

    private static readonly Dictionary<string, Meaning>.AlternateLookup<ReadOnlySpan<char>> Meanings =
        Index().GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Returns =
        ReturnNames.Split(' ').ToHashSet().GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>The meaning of a name as it stands, or null. It allocates nothing.</summary>
    /// <param name="name">A header or a JSON key.</param>
    /// <param name="returns">Whether returns are wanted, whose names then beat those of prices.</param>
    public static Meaning? Recognise(ReadOnlySpan<char> name, bool returns)
    {
        Span<char> key = stackalloc char[MaxLength];
        key = key[..Normalise(name, key)];
        if (returns && Returns.Contains(key))
        {
            return new Meaning(Role.Price, key.Contains("change", StringComparison.Ordinal) ? -1 : -2, false, false);
        }

        // "Last %" and "Close %" are changes, not prices.
        return Meanings.TryGetValue(key, out var meaning) && !name.Contains('%') ? meaning : null;
    }

    /// <summary>The meaning of a header, which may also carry a unit or a zone.</summary>
    public static Meaning? RecogniseHeader(string name, bool returns)
    {
        var words = name.Split([' ', '_', '-', '.'], StringSplitOptions.RemoveEmptyEntries);
        var bare = string.Concat(words.Where(word => !Qualifiers.Contains(word, StringComparer.OrdinalIgnoreCase)));
        return Recognise(name, returns)
            ?? (Recognise(bare, returns) is { } meaning ? meaning with { Rank = meaning.Rank + 100 } : null);
    }

    private static int Normalise(ReadOnlySpan<char> name, Span<char> key)
    {
        var length = 0;
        foreach (var character in name)
        {
            if (character is '(' or '[' && length > 0)
            {
                break;
            }

            // Leading digits number the columns, as in "4. close".
            if (char.IsLetter(character) || (length > 0 && char.IsDigit(character)))
            {
                if (length == key.Length)
                {
                    return 0;
                }

                key[length++] = char.ToLowerInvariant(character);
            }
        }

        return length;
    }

    private static Dictionary<string, Meaning> Index()
    {
        var meanings = new Dictionary<string, Meaning>();
        var closes = Closes.Split(' ');
        foreach (var (role, text) in Synonyms)
        {
            var names = text.Split(' ');
            var bar = Array.IndexOf(names, "|");
            for (var rank = 0; rank < names.Length; rank++)
            {
                var isClose = role == Role.Adjusted || Array.IndexOf(closes, names[rank]) >= 0;
                meanings[names[rank]] = new Meaning(role, rank, isClose, IsWeak: bar >= 0 && rank > bar);
            }
        }

        return meanings;
    }
}
