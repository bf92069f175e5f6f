namespace SvCalibrator.Optimisation;

/// <summary>Derivatives by finite differences, for coordinates of about unit scale.</summary>
internal static class Differences
{
    /// <summary>Gives a function a gradient by central differences.</summary>
    public static Objective WithGradient(PlainObjective function, double step = 1e-4) => (point, gradient) =>
    {
        var value = function(point);
        var moved = point.ToArray();
        for (var i = 0; i < moved.Length && double.IsFinite(value); i++)
        {
            moved[i] = point[i] + step;
            var above = function(moved);
            moved[i] = point[i] - step;
            gradient[i] = (above - function(moved)) / (2 * step);
            moved[i] = point[i];
        }

        return value;
    };

    /// <summary>
    /// The Hessian from differences of the gradient: forward ones if the gradient at the point is given, and central
    /// ones otherwise. It holds NaN where the objective had no value.
    /// </summary>
    public static double[,] Hessian(Objective objective, double[] point, double step, double[]? gradient = null)
    {
        var n = point.Length;
        var hessian = new double[n, n];
        var (moved, above, below) = ((double[])point.Clone(), new double[n], gradient ?? new double[n]);
        for (var i = 0; i < n; i++)
        {
            moved[i] = point[i] + step;
            var check = objective(moved, above);
            moved[i] = point[i] - step;
            check += gradient is null ? objective(moved, below) : 0;
            moved[i] = point[i];
            for (var j = 0; j < n; j++)
            {
                var half =
                    double.IsFinite(check) ? (above[j] - below[j]) / (gradient is null ? 4 : 2) / step : double.NaN;
                hessian[i, j] += half;
                hessian[j, i] += half;
            }
        }

        return hessian;
    }
}
