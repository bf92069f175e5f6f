using SvFilter.Filters;
using SvFilter.Parts;

namespace SvFilter.Tests.Filters;

public class LikelihoodTests
{
    [Theory]
    [InlineData("normal")]
    [InlineData("t")]
    [InlineData("range")]
    [InlineData("t+range")]
    public void The_closed_form_is_the_automatic_one(string spelling)
    {
        var model = SampleModels.Of(spelling);
        var (hand, automatic) = (new Likelihood(model), new Likelihood(model, handWritten: false));
        foreach (var observation in SampleModels.Rough(model, 50, 1))
        {
            var reading = Reading.Of(observation, model.Parts, 0);
            hand.Observe(reading, reading.AllTerms());
            automatic.Observe(reading, reading.AllTerms());

            var (expected, actual) = (automatic.Expand(-0.7), hand.Expand(-0.7));

            Near.Mixed(expected.Value, hand.At(-0.7), 1e-12);
            Near.Mixed(expected.Value, actual.Value, 1e-12);
            Near.Mixed(expected.First, actual.First, 1e-12);
            Near.Mixed(expected.Second, actual.Second, 1e-12);
            Near.Mixed(expected.Third, actual.Third, 1e-12);
            Near.Mixed(expected.Fourth, actual.Fourth, 1e-12);
        }
    }
}
