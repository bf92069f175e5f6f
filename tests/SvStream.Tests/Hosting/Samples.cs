using SvCalibrator;
using SvFilter;
using SvStream.Engine.Records;

namespace SvStream.Tests.Hosting;

/// <summary>Records as the engine would emit them, for tests of what lies downstream of it.</summary>
internal static class Samples
{
    public static readonly DateTime Start = new(2024, 1, 2, 14, 30, 0, DateTimeKind.Utc);

    private static readonly Model Truth = Model.Create("t", -14, 0.97, 0.2, 8);

    private static readonly Lazy<Fit> Fitted =
        new(() => Calibrator.Fit(new Simulator(Truth, seed: 1).Observations(500), Truth.Parts));

    public static Estimate Estimate(string symbol, long seq = 1, double annualized = 0.2) => new()
    {
        Symbol = symbol,
        Seq = seq,
        Time = Start.AddMinutes(seq),
        Close = 100 + Math.Sin(seq),
        Return = Math.Cos(seq) / 1000,
        Status = SymbolStatus.Ok,
        Flags = BarMarks.None,
        LogVariance = 2 * Math.Log(annualized / 300),
        LogVarianceSd = 0.3,
        Volatility = annualized / 300,
        VolatilityLow = annualized / 400,
        VolatilityHigh = annualized / 240,
        Annualized = annualized,
        PeriodsPerYear = 90_000,
        NextVolatility = annualized / 300,
        Forecasts = [new(1, 0.001, 0.0025, 0.003), new(5, 0.002, 0.006, 0.007), new(30, 0.005, 0.014, 0.017)],
        Pit = (seq % 100 + 0.5) / 100,
        LogScore = 5,
        ParameterVersion = 1,
        Model = Truth,
    };

    public static Calibration Calibration(string symbol) =>
        new(symbol, 1, Fitted.Value, true, "it predicts the window better than the parameters in force", 1);

    public static Covariance Covariance(string basket, long seq = 1, double correlation = 0.5) => new()
    {
        Basket = basket,
        Symbols = ["A", "<b>B"],
        Seq = seq,
        Time = Start.AddMinutes(seq),
        Missing = [],
        Volatility = [0.01, 0.02],
        Correlation = [[1, correlation], [correlation, 1]],
        NextCovariance = [[1e-4, 2e-4 * correlation], [2e-4 * correlation, 4e-4]],
        Portfolio = null,
        LogScore = 5,
        ParameterVersion = 1,
    };

    public static Alert Firing(string symbol, long seq = 1, AlertKind kind = AlertKind.Spike) => new(
        $"{symbol}:{kind}:{seq}", symbol, seq, Start.AddMinutes(seq), kind, AlertState.Firing, 9, 6, $"{symbol}: wild");

    public static Alert Resolved(this Alert firing) =>
        firing with { State = AlertState.Resolved, Message = $"{firing.Symbol}: calm" };

    public static Reject Reject(RejectReason reason = RejectReason.Malformed) =>
        new(reason, "it is not JSON", null, new(0, 7), "<b>oops");
}
