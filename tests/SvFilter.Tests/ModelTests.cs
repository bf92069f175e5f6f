using MathNet.Numerics.Distributions;

namespace SvFilter.Tests;

public class ModelTests
{
    [Theory]
    [MemberData(nameof(SampleModels.Spellings), MemberType = typeof(SampleModels))]
    public void A_model_comes_back_from_its_names_and_values(string spelling)
    {
        var model = SampleModels.Of(spelling);

        Assert.Equal(model, Model.Create(ModelParts.Parse(spelling), model.ToDictionary().Reverse()));
        Assert.Equal(model.Parts.ParameterNames, model.ToDictionary().Keys);
        Assert.NotEqual(model, model.With("phi", 0.5));
    }

    [Theory]
    [InlineData("phi", 1, "phi must be strictly between -1 and 1, but is 1.")]
    [InlineData("nu", 2, "nu must be finite and above 2, but is 2.")]
    [InlineData("mu", double.NaN, "mu must be finite, but is NaN.")]
    [InlineData("rho", 0, "The model 't' has the parameters mu, phi, sigma, nu, and none called 'rho'.")]
    public void A_wrong_value_is_named(string name, double value, string message) =>
        Assert.Equal(message, Assert.Throws<ArgumentException>(() => SampleModels.Of("t").With(name, value)).Message);

    [Fact]
    public void A_missing_value_is_named()
    {
        var given = SampleModels.Of("normal").ToDictionary();

        var error = Assert.Throws<ArgumentException>(() => Model.Create(ModelParts.Parse("t"), given));

        Assert.Contains("nu is missing", error.Message);
    }

    [Fact]
    public void The_density_at_a_known_variance_is_the_shocks() => Assert.Equal(
        StudentT.PDFLn(0, Math.Exp(-1) * Math.Sqrt(5.0 / 7), 7, 1.3), SampleModels.Of("t").LogDensity(1.3, -2), 1e-12);
}
