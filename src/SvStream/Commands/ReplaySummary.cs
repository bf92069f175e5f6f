using SvStream.Engine.Records;
using SvStream.Formats;

namespace SvStream.Commands;

/// <summary>Counts a replay's records, and tells a person what came of it.</summary>
internal sealed class ReplaySummary
{
    private readonly RejectCount _rejects = new();
    private long _estimates;
    private long _symbols;
    private long _fits;
    private long _swaps;
    private long _alerts;
    private string? _refusal;
    private string? _basketRefusal;

    public void Count(Output record)
    {
        switch (record)
        {
            case Estimate estimate:
                _estimates++;
                _symbols += estimate.Seq == 1 ? 1 : 0;
                break;
            case Calibration calibration:
                _fits++;
                _swaps += calibration.Accepted ? 1 : 0;
                _refusal = $"{calibration.Symbol}: {calibration.Reason}";
                break;
            case BasketCalibration calibration:
                _basketRefusal = calibration.ParameterVersion == 0
                    ? $"{calibration.Basket}: {calibration.Reason}"
                    : null;
                break;
            case Alert { State: AlertState.Firing }:
                _alerts++;
                break;
        }

        _rejects.Count(record);
    }

    /// <exception cref="UsageException">The engine rejected every tick.</exception>
    public void Tell(Terminal terminal, TickFile file)
    {
        _rejects.Tell(terminal, file);
        var hint = file.Bar.IsRows ? "" : $", so try a --bar shorter than {file.Bar}";
        terminal.Tell(_estimates == 0
            ? $"no estimates: a symbol needs two bars{hint}"
            : $"{Some(_estimates, "estimate")} for {Some(_symbols, "symbol")}, "
                + $"{Some(_fits, "fit")} ({_swaps} accepted), {Some(_alerts, "alert")}");
        if ((_swaps == 0 ? _refusal ?? _basketRefusal : _basketRefusal) is { } refusal)
        {
            terminal.Tell($"no fit was accepted for {refusal}");
        }
    }

    private static string Some(long count, string thing) => $"{count} {thing}{(count == 1 ? "" : "s")}";
}
