using SvCalibrator.Multivariate;
using SvFilter.Multivariate;

namespace SvCalibrator.Tests.Multivariate;

public class ManualTests
{
    [Fact]
    public void The_example_in_the_page_on_baskets_is_this_code_and_forecasts_a_week()
    {
        var returns = MsvSamples.Returns(MsvSamples.Model(MsvKind.ConstantCorrelation), 500, 1);

        MsvFit fit = new MsvCalibrator().Fit(MsvKind.ConstantCorrelation, returns);
        var filter = new MsvFilter(fit.Model);
        foreach (double[] bar in returns)
        {
            filter.Update(bar);
        }

        double[][] nextWeek = fit.Model.Forecast(filter.Belief, horizon: 5);

        var example = File.ReadAllText(Checkout.PathOf("docs/baskets.md")).Split("```csharp\n")[1].Split("```")[0];
        var source = File.ReadLines(Checkout.PathOf("tests/SvCalibrator.Tests/Multivariate/ManualTests.cs"));
        Assert.Contains(example, string.Join('\n', source.Select(line => line.Length > 8 ? line[8..] : "")));
        Assert.Equal(5, nextWeek[0][0] / fit.Model.Forecast(filter.Belief)[0][0], 1.0);
    }
}
