namespace SvFilter.Tests;

public class ModelPartsTests
{
    [Theory]
    [InlineData("normal", "normal", "mu phi sigma")]
    [InlineData("Leverage + NORMAL", "leverage", "mu phi sigma rho")]
    [InlineData("range+leverage+t", "t+leverage+range", "mu phi sigma nu rho rangeScale rangeShape")]
    [InlineData(
        "volume+in-mean:2+skew-t", "skew-t+in-mean:2+volume", "mu phi sigma nu lambda a b d muV sigmaV beta1 beta2")]
    public void Any_spelling_gives_the_canonical_one_and_ordered_parameters(string text, string canonical, string names)
    {
        var parts = ModelParts.Parse(text);

        Assert.Equal(canonical, parts.ToString());
        Assert.Equal(names.Split(' '), parts.ParameterNames);
        Assert.True(parts == ModelParts.Parse(canonical));
        Assert.Equal(parts.GetHashCode(), ModelParts.Parse(canonical).GetHashCode());
        Assert.True(parts != ModelParts.Parse("t"));
    }

    [Theory]
    [InlineData("student", "normal, t, skew-t, leverage, in-mean, volume, range")]
    [InlineData("", "is not a part")]
    [InlineData("t+", "is not a part")]
    [InlineData("t+skew-t", "one law")]
    [InlineData("range+range", "twice")]
    [InlineData("in-mean:-1", "number of regressors")]
    [InlineData("in-mean:1000000", "up to 32")]
    public void A_wrong_spelling_is_explained(string text, string message) =>
        Assert.Contains(message, Assert.Throws<FormatException>(() => ModelParts.Parse(text)).Message);

    [Fact]
    public void Regressors_bring_a_mean_with_them() =>
        Assert.Equal("t+in-mean:1", ModelParts.Parse("t").WithRegressors(1).ToString());
}
