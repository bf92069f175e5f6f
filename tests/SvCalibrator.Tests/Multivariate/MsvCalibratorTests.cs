using System.Globalization;
using SvCalibrator.Multivariate;
using SvFilter.Multivariate;

namespace SvCalibrator.Tests.Multivariate;

public class MsvCalibratorTests
{
    private static readonly MsvCalibrator Calibrator = new();
    private static readonly MsvCalibrator Quick = new() { StandardErrors = false };

    public static TheoryData<MsvKind> Kinds => MsvSamples.Kinds;

    [Fact]
    public void Constant_correlation_on_three_currencies_agrees_with_TMB()
    {
        var fit = Calibrator.Fit(MsvKind.ConstantCorrelation, Currencies(3));

        var (p, errors) = (fit.Model.Parameters, fit.StandardErrors!);
        Assert.True(fit.Converged);
        Assert.Equal(-1771.128, fit.LogLikelihood, 0.01);
        Near([-0.9449, -0.8763, -1.3137], p.Mu, errors.Mu);
        Near([0.9485, 0.9376, 0.9380], p.Phi, errors.Phi);
        Near([Math.Sqrt(0.0552), Math.Sqrt(0.0384), Math.Sqrt(0.0717)], p.Sigma, errors.Sigma);
        Near([-0.8066, -0.6752, 0.8129], Upper(p.Correlation!), Upper(errors.Correlation!));

        static double[] Upper(double[][] rows) => [rows[0][1], rows[0][2], rows[1][2]];
        static void Near(double[] expected, double[] actual, double[] errors) =>
            Assert.All(Enumerable.Range(0, 3), i => Assert.Equal(expected[i], actual[i], 0.05 * errors[i]));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Each_model_is_recovered_from_its_own_simulation(MsvKind kind)
    {
        var truth = MsvSamples.Model(kind);

        var fit = Calibrator.Fit(kind, MsvSamples.Returns(truth, 6000, 11));

        Assert.Null(fit.Failure);
        var rows = truth.Parameters.Flatten().Zip(fit.Model.Parameters.Flatten(), fit.StandardErrors!.Flatten());
        Assert.All(rows, row =>
        {
            Assert.Equal(row.First, row.Second, 3.5 * row.Third + 1e-12);
            Assert.InRange(row.Third, 0, 0.15 * Math.Max(1, Math.Abs(row.First)));
        });
    }

    [Fact]
    public void Standard_errors_match_the_spread_of_estimates()
    {
        var truth = MsvSamples.Model(MsvKind.ConstantCorrelation);
        var scores = Enumerable.Range(0, 40)
            .Select(seed => Calibrator.Fit(truth.Kind, MsvSamples.Returns(truth, 1200, seed)))
            .SelectMany(
                fit => truth.Parameters.Flatten().Zip(fit.Model.Parameters.Flatten(), fit.StandardErrors!.Flatten()))
            .Where(row => row.Third > 0)
            .Select(row => Math.Abs(row.Second - row.First) / row.Third)
            .ToList();

        Assert.InRange(scores.Average(score => score < 1.96 ? 1.0 : 0), 0.90, 0.98);
    }

    [Theory]
    [InlineData("currencies")]
    [InlineData("independent")]
    [InlineData("white noise")]
    public void A_model_never_has_a_lower_likelihood_than_one_nested_in_it(string sample)
    {
        var returns = sample switch
        {
            "currencies" => Currencies(2),
            "independent" => MsvSamples.Returns(MsvSamples.Model(MsvKind.Independent), 500, 6),
            _ => MsvSamples.Returns(new(MsvKind.Independent, new([0, 0], [0, 0], [1e-6, 1e-6])), 300, 7),
        };
        (MsvKind Inner, MsvKind Outer)[] nestings =
        [
            (MsvKind.Independent, MsvKind.ConstantCorrelation),
            (MsvKind.ConstantCorrelation, MsvKind.GrangerCausality),
            (MsvKind.ConstantCorrelation, MsvKind.CorrelatedVolatility),
            (MsvKind.ConstantCorrelation, MsvKind.HeavyTailed),
            (MsvKind.ConstantCorrelation, MsvKind.DynamicCorrelation),
            (MsvKind.GrangerCausality, MsvKind.Full),
            (MsvKind.CorrelatedVolatility, MsvKind.Full),
        ];

        var fits = Enum.GetValues<MsvKind>().ToDictionary(kind => kind, kind => Quick.Fit(kind, returns).LogLikelihood);

        Assert.All(nestings, pair => Assert.InRange(fits[pair.Outer] - fits[pair.Inner], -2e-4, 1000));
    }

    [Theory]
    [InlineData(MsvKind.GrangerCausality, true)]
    [InlineData(MsvKind.ConstantCorrelation, false)]
    public void The_Granger_test_finds_spillover_only_where_there_is_some(MsvKind truth, bool causes)
    {
        var fit = Quick.Fit(MsvKind.GrangerCausality, MsvSamples.Returns(MsvSamples.Model(truth), 2000, 8));

        Assert.Equal(1, fit.Granger!.DegreesOfFreedom);
        Assert.Equal(causes, fit.Granger.PValue < 0.01);
    }

    [Theory]
    [InlineData(MsvKind.HeavyTailed)]
    [InlineData(MsvKind.Factor)]
    public void The_unit_of_the_returns_does_not_matter(MsvKind kind)
    {
        var returns = MsvSamples.Returns(MsvSamples.Model(kind, 3), 500, 9);

        var plain = Quick.Fit(kind, returns);
        var tiny = Quick.Fit(kind, [.. returns.Select(y => y.Select(x => x * 1e-6).ToArray())]);

        Assert.Equal(plain.LogLikelihood - 1500 * Math.Log(1e-6), tiny.LogLikelihood, 1e-4);
        Assert.Equal(plain.Model.Parameters.Phi[0], tiny.Model.Parameters.Phi[0], 1e-4);
    }

    [Fact]
    public void A_factor_near_a_unit_root_can_be_refitted()
    {
        var truth = MsvSamples.Model(MsvKind.Factor);
        var start = new MsvModel(truth.Kind, truth.Parameters with { Phi = [0.99999], Sigma = [0.5] });
        var returns = MsvSamples.Returns(truth, 800, 10);

        Assert.Equal(Quick.Fit(truth.Kind, returns).LogLikelihood, Quick.Refit(start, returns).LogLikelihood, 1e-2);
    }

    [Fact]
    public void A_refit_reaches_the_same_maximum_and_a_repeat_the_same_bits()
    {
        var truth = MsvSamples.Model(MsvKind.CorrelatedVolatility, 3);
        var returns = MsvSamples.WithHoles(MsvSamples.Returns(truth, 800, 10));

        var cold = Quick.Fit(truth.Kind, returns);

        Assert.Equal(cold.LogLikelihood, Quick.Refit(truth, returns).LogLikelihood, 1e-3);
        Assert.Equal(cold.Model.Parameters.Flatten(), Quick.Fit(truth.Kind, returns).Model.Parameters.Flatten());
    }

    [Fact]
    public void A_search_that_runs_out_gives_its_best_point_and_the_reason()
    {
        var returns = MsvSamples.Returns(MsvSamples.Model(MsvKind.Independent), 500, 12);

        var none = (Quick with { MaxIterations = 0 }).Fit(MsvKind.Independent, returns);
        var two = (Quick with { MaxIterations = 2 }).Fit(MsvKind.Independent, returns);

        Assert.Equal("no convergence in 2 iterations", two.Failure);
        Assert.True(two.LogLikelihood > none.LogLikelihood);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Runs_of_zeros_and_wild_returns_end_in_a_fit_and_not_in_an_exception(MsvKind kind)
    {
        var returns = MsvSamples.Returns(MsvSamples.Model(kind), 120, 13);
        Array.ForEach(returns[20..70], y => y[0] = 0);
        returns[90][1] = 1e6;

        var fit = (Calibrator with { MaxIterations = 40 }).Fit(kind, returns);

        Assert.False(double.IsNaN(fit.LogLikelihood));
        Assert.All(fit.Model.Parameters.Flatten(), value => Assert.True(double.IsFinite(value)));
    }

    [Theory]
    [InlineData(1, 0, "A and D are perfectly correlated")]
    [InlineData(0, -100, "B and D are perfectly correlated")]
    [InlineData(1, -1, "A, B and D are exact combinations of one another")]
    [InlineData(0, 0, "the returns of D never change")]
    public void A_series_that_the_others_determine_is_named(double ofA, double ofB, string fault)
    {
        double[][] returns =
        [
            .. MsvSamples.Returns(MsvSamples.Model(MsvKind.ConstantCorrelation, 3), 100, 14)
                .Select(y => y.Append(ofA * y[0] + ofB * y[1]).ToArray()),
        ];

        Assert.StartsWith(fault, MsvCalibrator.FindFault(MsvKind.ConstantCorrelation, returns, ["A", "B", "C", "D"]));
        Assert.Throws<ArgumentException>(() => Quick.Fit(MsvKind.ConstantCorrelation, returns));
    }

    /// <summary>Harvey, Ruiz and Shephard's exchange rates, as log returns in percent less their means.</summary>
    private static double[][] Currencies(int count)
    {
        var logs = File.ReadLines(Needs.MarketData("papers/four-currencies-1981-1985.csv")).Skip(1)
            .Select(
                line => line.Split(',')[..count].Select(x => Math.Log(double.Parse(x, CultureInfo.InvariantCulture))))
            .Select(row => row.ToArray())
            .ToList();
        double[] drift = [.. logs[^1].Zip(logs[0], (last, first) => (last - first) / (logs.Count - 1))];
        return [.. logs.Skip(1).Select((row, t) => row.Select((x, i) => 100 * (x - logs[t][i] - drift[i])).ToArray())];
    }
}
