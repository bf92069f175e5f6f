using System.Collections.Concurrent;
using System.Globalization;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Reports;

namespace SvStream.Demo;

/// <summary>The demo's table of symbols in the terminal. One thread feeds it and another draws it.</summary>
internal sealed class Ticker
{
    private readonly ConcurrentDictionary<string, Estimate> _estimates = new();
    private readonly ConcurrentDictionary<string, string> _models = new();
    private readonly ConcurrentDictionary<(string Symbol, AlertKind Kind), AlertState> _alerts = new();

    public Uri? Dashboard { get; set; }

    /// <summary>The end of the latest bar.</summary>
    public DateTime? Time => _estimates.Values.Max(estimate => estimate.Time);

    public void Accept(Output output)
    {
        switch (output)
        {
            case Estimate estimate:
                _estimates[estimate.Symbol] = estimate;
                break;
            case Calibration { Accepted: true, Fit: { } fit } calibration:
                _models[calibration.Symbol] = fit.Model.Parts.ToString();
                break;
            case Alert alert:
                _alerts[(alert.Symbol, alert.Kind)] = alert.State;
                break;
        }
    }

    public string Draw()
    {
        var title = string.Create(CultureInfo.InvariantCulture, $"Annualised volatility at {Time:HH:mm:ss} UTC");
        var table = new ResultTable(title, "symbol", "price", "volatility", "90% band", "status", "model", "alerts");
        foreach (var estimate in _estimates.Values.OrderBy(estimate => estimate.Symbol, StringComparer.Ordinal))
        {
            var yearly = estimate.Annualized / estimate.Volatility;
            var firing = _alerts.Where(each => each.Key.Symbol == estimate.Symbol && each.Value == AlertState.Firing);
            table.Add(
                estimate.Symbol,
                estimate.Close.ToString(estimate.Close < 10 ? "F4" : "F2", CultureInfo.InvariantCulture),
                Percent(estimate.Annualized),
                $"{Percent(yearly * estimate.VolatilityLow)}-{Percent(yearly * estimate.VolatilityHigh)}",
                RecordNames.Of(estimate.Status),
                _models.GetValueOrDefault(estimate.Symbol, ""),
                string.Join(',', firing.Select(each => RecordNames.Of(each.Key.Kind))));
        }

        table.Notes.Add($"The dashboard is at {Dashboard} and Ctrl-C stops the demo.");
        using var text = new StringWriter { NewLine = "\n" };
        text.WriteLine();
        table.Write(text);
        return text.ToString();
    }

    private static string Percent(double fraction) => fraction.ToString("0.0%", CultureInfo.InvariantCulture);
}
