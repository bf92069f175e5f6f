using System.Diagnostics;
using SvCalibrator.Multivariate;
using SvFilter.Multivariate;
using SvStream.Engine.Baskets;
using SvStream.Engine.Records;
using SvStream.Reports;
using SvStream.Settings;

namespace SvStream.Commands;

/// <summary><c>fit</c> with a model of several symbols.</summary>
internal static class JointFitRun
{
    public static void Run(Invocation run)
    {
        Setting[] shared = [FitFlags.States, FitFlags.Demean, FitFlags.Repeat];
        if (FitFlags.All.Except(shared).FirstOrDefault(run.Settings.IsGiven) is { } stranger)
        {
            throw new UsageException($"{stranger.Flag} is for models of one symbol");
        }

        if (run.Get(FitFlags.States) is not null && run.Get(ModelOptions.Models).Count > 1)
        {
            throw new UsageException("--states holds the paths of one model; give --model one");
        }

        var sample = JointSample.Read(run);
        using var states = run.CreateFile(FitFlags.States);
        using var report = run.CreateFile(ResultFlags.Report);
        sample = run.Get(FitFlags.Demean) ? Demean(sample) : sample;
        var fits = new List<JointFit>();
        using (var progress = new ProgressBar(run.Terminal, "Fitting"))
        {
            foreach (var kind in sample.Kinds)
            {
                progress.Report((double)fits.Count / sample.Kinds.Count);
                fits.Add(Fit(kind, sample, run.Get(FitFlags.Repeat)));
            }
        }

        foreach (var fit in fits.Select(each => each.Fit).Where(fit => !fit.Converged))
        {
            run.Terminal.Tell($"{JointModels.NameOf(fit.Model.Kind)} did not converge: {fit.Failure}");
        }

        ResultTable[] comparison = fits.Count > 1 ? [JointFitReport.Comparison(fits)] : [];
        JointPaths Paths(JointFit fit) => new(fit.Fit.Model, sample.Symbols, sample.Bars);
        if (states is not null)
        {
            Paths(fits[0]).WriteCsv(states);
        }

        if (report is not null)
        {
            var page = new Page($"Joint fit of {ResultFlags.InputName(run)}", string.Join(", ", sample.Symbols));
            Array.ForEach(comparison, page.Table);
            fits.ForEach(fit => JointFitReport.Add(page, fit, Paths(fit)));
            page.Save(report);
        }

        ResultFlags.Print(run, fits, [.. fits.SelectMany(JointFitReport.Tables), .. comparison]);
    }

    private static JointFit Fit(MsvKind kind, JointSample sample, int repeats)
    {
        var returns = sample.Returns;
        var fits = Enumerable.Range(0, repeats).Select(_ =>
        {
            var start = Stopwatch.GetTimestamp();
            var fit = new MsvCalibrator().Fit(kind, returns);
            return new JointFit(sample.Symbols, fit, Stopwatch.GetElapsedTime(start).TotalSeconds);
        });
        return fits.OrderBy(fit => fit.Seconds).ElementAt(repeats / 2);
    }

    private static JointSample Demean(JointSample sample)
    {
        double[] means =
            [.. sample.Symbols.Select((_, i) => sample.Returns.Select(y => y[i]).Where(double.IsFinite).Average())];
        return sample with
        {
            Bars = [.. sample.Bars.Select(bar =>
                bar with { Returns = [.. bar.Returns.Zip(means, (y, mean) => y - mean)] })],
        };
    }
}
