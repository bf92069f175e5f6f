namespace StreamSv.Testing;

/// <summary>Assertions with a relative tolerance.</summary>
internal static class Near
{
    /// <summary>Asserts that a value is within a share of the expected one.</summary>
    public static void Share(double expected, double actual, double share) =>
        Assert.Equal(expected, actual, Math.Abs(expected) * share);

    /// <summary>The same, but absolute where the expected value is below 1.</summary>
    public static void Mixed(double expected, double actual, double tolerance) =>
        Assert.Equal(expected, actual, Math.Max(Math.Abs(expected), 1) * tolerance);
}
