using System.Globalization;
using SvStream.Engine.Filtering;
using SvStream.Engine.Records;
using SvStream.Engine.Returns;
using SvStream.Engine.Settings;
using SvStream.Engine.State;

namespace SvStream.Engine.Alerts;

/// <summary>Decides the alerts that a bar can raise: spike, jump and level.</summary>
internal sealed class BarWatch(SymbolSettings settings, BreakVariance breaks, Episodes episodes)
{
    // Shares of the tolerated false alarms. The rest is a margin for error in the parameters.
    private const double SpikeShare = 0.5;
    private const double JumpShare = 0.2;

    /// <summary>Returns that the filter must have seen before its surprise means anything.</summary>
    private const int Settling = 30;

    // Bars without fresh cause after which an episode ends. Waiting for them keeps it from flapping.
    private const int SpikeCalm = 20;
    private const int JumpCalm = 5;
    private const int LevelCalm = 10;
    private const double LevelMargin = 0.85;

    // A break's return is a jump at this many of its standard deviations, once this many breaks have been seen.
    private const double BreakDeviations = 8;
    private const int BreaksNeeded = 10;

    /// <summary>
    /// Until the profile has seen a few opens, so many bars after a break may be lively without an alert.
    /// </summary>
    private const int OpeningBars = 30;

    // False spikes come from volatility wandering off the frozen level, so they fall as a power of the threshold and
    // not exponentially: 0.16 / threshold^2.5 a bar at most, in simulation at phi 0.98, sigma 0.12 and nu 8.
    private readonly ScaleCusum _spike =
        new(4, Math.Pow(0.16 / (SpikeShare * settings.Alerts.FalseAlarmRate), 1 / 2.5));
    private readonly double _jumpChance = JumpShare * settings.Alerts.FalseAlarmRate;
    private long _filtered;
    private long _opening;
    private long _spikeCalm;
    private long _jumpCalm;
    private long _levelCalm;

    /// <param name="estimate">The bar's estimate.</param>
    /// <param name="levelBefore">The variance of one average bar, as predicted before this one.</param>
    public void Review(Estimate estimate, double levelBefore)
    {
        var isFiltered = !double.IsNaN(estimate.Pit);
        _filtered += isFiltered ? 1 : 0;
        if (estimate.Flags.HasFlag(BarMarks.Break))
        {
            _spike.Reset();
            _opening = breaks.Seen < BreaksNeeded ? OpeningBars : 0;
        }

        var leeway = _opening-- > 0 ? 16 : 1;
        if (_jumpChance > 0)
        {
            WatchJump(estimate, levelBefore, leeway);
            WatchSpike(estimate, levelBefore * leeway, isFiltered && _filtered > Settling);
        }

        WatchLevel(estimate);
    }

    public void Transfer(StateCodec state)
    {
        _spike.Transfer(state);
        state.Transfer(ref _filtered);
        state.Transfer(ref _opening);
        state.Transfer(ref _spikeCalm);
        state.Transfer(ref _jumpCalm);
        state.Transfer(ref _levelCalm);
    }

    private void WatchJump(Estimate e, double levelBefore, double leeway)
    {
        var chance = 2 * Math.Min(e.Pit, 1 - e.Pit);
        var isBreak = e.Flags.HasFlag(BarMarks.Break);
        var size = Math.Abs(e.Return) / Math.Sqrt(isBreak ? levelBefore * (1 + breaks.InBars) : e.Foresight.Variance);
        var isSplit = e.Flags.HasFlag(BarMarks.Split);
        var isJump = isSplit || (_filtered > Settling && (isBreak
            ? breaks.Seen >= BreaksNeeded && size > BreakDeviations
            : chance < _jumpChance && size > 3 * Math.Sqrt(leeway)));
        _jumpCalm = isJump ? 0 : _jumpCalm + 1;
        if (episodes[AlertKind.Jump] is not null)
        {
            if (_jumpCalm >= JumpCalm)
            {
                episodes.Resolve(
                    AlertKind.Jump, e.Seq, e.Time, Surprise(chance), $"no further jump in {JumpCalm} bars.");
            }
        }
        else if (isSplit)
        {
            var ratio = ReturnMaker.SplitRatio(e.Return);
            var terms = e.Return < 0 ? $"{ratio}-for-1" : $"1-for-{ratio}";
            var move = FormattableString.Invariant($"the price went from {Before(e):G7} to {e.Close:G7}");
            const string Caveat = "split and left out of the volatility, but it may be a crash";
            Fire(e, $"{move} between trading days. This is taken for a {terms} {Caveat}.");
        }
        else if (isJump && isBreak)
        {
            Fire(e, $"a return of {Size(e.Return)} over the market's close, {size:F1} times the expected volatility.");
        }
        else if (isJump)
        {
            var odds = chance < 1e-9 ? "under 1 in a billion" : FormattableString.Invariant($"1 in {1 / chance:N0}");
            Fire(e,
                $"a return of {Size(e.Return)}, {size:F1} times the expected volatility; the model gave it {odds}.");
        }

        void Fire(Estimate e, FormattableString what) =>
            episodes.Fire(AlertKind.Jump, e.Seq, e.Time, Surprise(chance), Surprise(_jumpChance), what);
    }

    private void WatchSpike(Estimate e, double levelBefore, bool counts)
    {
        if (counts)
        {
            _spike.Add(e.Return / Math.Sqrt(e.Foresight.Scale), levelBefore);
        }

        _spikeCalm++;
        if (_spike.Alarms)
        {
            if (episodes[AlertKind.Spike] is null)
            {
                var (now, expected) = (_spike.Realised, _spike.Expected);
                var times = FormattableString.Invariant($"{now / expected:F1} times the {Size(expected)} expected");
                FormattableString what =
                    $"volatility has spiked to {Size(now)} a bar over {_spike.Bars} bars, {times}.";
                episodes.Fire(AlertKind.Spike, e.Seq, e.Time, _spike.Evidence, _spike.Threshold, what);
            }

            _spike.Reset();
            _spikeCalm = 0;
        }
        else if (_spikeCalm >= SpikeCalm && _spike.Evidence == 0 && episodes[AlertKind.Spike] is not null)
        {
            FormattableString what = $"volatility is as the model expects again, at {Size(e.Volatility)} a bar.";
            episodes.Resolve(AlertKind.Spike, e.Seq, e.Time, 0, what);
        }
    }

    private void WatchLevel(Estimate e)
    {
        var limit = settings.Alerts.Level ?? double.PositiveInfinity;
        _levelCalm = e.Annualized < LevelMargin * limit ? _levelCalm + 1 : 0;
        if (episodes[AlertKind.Level] is null)
        {
            if (e.Annualized > limit && _filtered > Settling)
            {
                FormattableString what =
                    $"annualised volatility is {Size(e.Annualized)}, above the limit of {Size(limit)}.";
                episodes.Fire(AlertKind.Level, e.Seq, e.Time, e.Annualized, limit, what);
            }
        }
        else if (_levelCalm >= LevelCalm)
        {
            FormattableString what = $"annualised volatility is back at {Size(e.Annualized)}.";
            episodes.Resolve(AlertKind.Level, e.Seq, e.Time, e.Annualized, what);
        }
    }

    /// <summary>A chance of 1 in 10,000 is 4. The predictive distribution is not exact beyond 16.</summary>
    private static double Surprise(double chance) => -Math.Log10(Math.Max(chance, 1e-16));

    private static double Before(Estimate e) => e.Close * Math.Exp(-e.Return);

    /// <summary>Log returns in percent; given returns in their own unit.</summary>
    private string Size(double value)
    {
        var shown = settings.Returns ? value : 100 * value;
        var decimals = Math.Clamp(2 - (int)Math.Floor(Math.Log10(Math.Abs(shown) + 1e-12)), 0, 12);
        return shown.ToString($"F{decimals}", CultureInfo.InvariantCulture) + (settings.Returns ? "" : "%");
    }
}
