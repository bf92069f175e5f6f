namespace SvFilter.Multivariate;

/// <summary>What makes a set of parameters a model of its kind.</summary>
internal static class MsvRules
{
    private const double Rounding = 1e-9;

    /// <summary>Returns the number of series.</summary>
    /// <exception cref="ArgumentException">Names the first rule that is broken.</exception>
    public static int Check(MsvKind kind, MsvParameters p)
    {
        Require(Enum.IsDefined(kind), "there is no such kind of model");
        var states = p.Mu?.Length ?? 0;
        Require(
            states > 0 && p.Phi?.Length == states && p.Sigma?.Length == states, "mu, phi and sigma need one length");
        Require(kind != MsvKind.DynamicCorrelation || states == 3, "dynamic correlation has three states");
        Require(kind != MsvKind.Factor || states == 1, "the factor model has one state");
        var series = kind switch
        {
            MsvKind.DynamicCorrelation => 2,
            MsvKind.Factor => p.Loadings?.Length ?? 0,
            _ => states,
        };

        RequirePart("correlation", p.Correlation, kind.HasCorrelation());
        RequirePart("spillover", p.Spillover, kind.HasSpillover());
        RequirePart("volatilityCorrelation", p.VolatilityCorrelation, kind.HasVolatilityCorrelation());
        RequirePart("nu", p.Nu, kind == MsvKind.HeavyTailed);
        RequirePart("loadings", p.Loadings, kind == MsvKind.Factor);
        RequirePart("noise", p.Noise, kind == MsvKind.Factor);
        double[][]?[] matrices = [p.Correlation, p.Spillover, p.VolatilityCorrelation];
        Require(
            matrices.All(rows => rows is null || IsSquare(rows, states)), "a matrix needs a row and a column a series");
        Require(series > 0 && (p.Noise?.Length ?? series) == series, "loadings and noise need one value a series");

        Require(p.Flatten().All(double.IsFinite), "every parameter must be finite");
        Require(p.Sigma!.Concat(p.Noise ?? []).All(sd => sd * sd > 0 && sd > 0), "sigma and noise must be positive");
        Require(p.Nu is null or > 2, "nu must exceed 2");
        Require(IsCorrelation(p.Correlation), "correlation must be a positive definite correlation matrix");
        Require(
            IsCorrelation(p.VolatilityCorrelation),
            "volatilityCorrelation must be a positive definite correlation matrix");
        Require(p.Spillover is null || Cells(p.Spillover, (i, j) => i != j || p.Spillover[i][j] == 0),
            "the diagonal of spillover must be zero");
        Require(
            kind != MsvKind.GrangerCausality || Cells(p.Spillover!, (i, j) => j < i || p.Spillover![i][j] == 0),
            "spillover must be zero above the diagonal");
        return series;
    }

    public static bool IsSquare(double[][] rows, int size) =>
        rows.Length == size && rows.All(row => row?.Length == size);

    private static bool IsCorrelation(double[][]? rows) => rows is null
        || (Cells(rows, (i, j) => Math.Abs(rows[i][j] - (i == j ? 1 : rows[j][i])) <= Rounding)
            && Square.Of(rows).Cholesky() is not null);

    private static bool Cells(double[][] rows, Func<int, int, bool> holds) =>
        Enumerable.Range(0, rows.Length * rows.Length).All(n => holds(n / rows.Length, n % rows.Length));

    private static void RequirePart(string name, object? part, bool belongs) =>
        Require(part is not null == belongs, belongs ? $"this model needs {name}" : $"this model has no {name}");

    private static void Require(bool holds, string rule)
    {
        if (!holds)
        {
            throw new ArgumentException(rule);
        }
    }
}
