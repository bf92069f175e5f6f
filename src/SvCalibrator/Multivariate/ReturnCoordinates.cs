using SvFilter.Multivariate;

namespace SvCalibrator.Multivariate;

/// <summary>The coordinates of the returns' own parameters: correlation, nu, loadings and noise.</summary>
internal sealed class ReturnCoordinates
{
    /// <summary>The nu that stands for normal shocks.</summary>
    public const double LargestNu = 1e8;

    private const double LeastNu = 2.05;
    private const double NuScale = 1;

    /// <summary>
    /// The least noise of a series, as a share of its median volatility. The mean is unbounded near a unit root.
    /// </summary>
    private const double LeastNoise = 1e-4;

    private readonly MsvParameters _start;
    private readonly Square? _frame;
    private readonly double[] _floors;

    /// <summary>The series whose loading is held, since loadings and mu could otherwise trade their scale.</summary>
    private readonly int _anchor;

    public ReturnCoordinates(MsvModel start)
    {
        _start = start.Parameters;
        _frame = _start.Correlation is { } rows ? Square.Of(rows).Cholesky() : null;
        _floors = [];
        if (_start is { Loadings: { } loadings, Noise: { } noise })
        {
            var covariance = start.Covariance(new(_start.Mu, [[0]]));
            _floors = [.. noise.Select((sd, i) => Math.Min(sd, LeastNoise * Math.Sqrt(covariance[i][i])))];
            _anchor = Enumerable.Range(0, noise.Length).MaxBy(i => Math.Abs(loadings[i]) / noise[i]);
        }
    }

    public (MsvParameters Parameters, Action<LawScore, Cursor> Chain) Read(MsvParameters parameters, Cursor cursor)
    {
        Action<LawScore, Cursor> chain = (_, _) => { };
        if (_frame is not null)
        {
            chain += ReadCorrelation(ref parameters, _frame, cursor);
        }

        if (_start.Nu is { } nu)
        {
            chain += ReadNu(ref parameters, nu, cursor);
        }

        if (_start is { Loadings: { } loadings, Noise: { } noise })
        {
            chain += ReadFactor(ref parameters, loadings, noise, cursor);
        }

        return (parameters, chain);
    }

    /// <summary>
    /// R = U·U′, where U is F·(I + X) with rows of unit length, F·F′ the start, and X free below its diagonal.
    /// </summary>
    private static Action<LawScore, Cursor> ReadCorrelation(ref MsvParameters parameters, Square frame, Cursor cursor)
    {
        static double Scale(int i, int j) => i > j ? 1 : 0;

        var size = frame.Size;
        var root = frame + frame * cursor.Take(size, Scale);
        var squares = root * root.Transposed;
        var unit = Square.Of(size, (i, j) => root[i, j] / Math.Sqrt(squares[i, i]));
        var correlation = unit * unit.Transposed;
        parameters =
            parameters with { Correlation = Square.Of(size, (i, j) => i == j ? 1 : correlation[i, j]).ToRows() };
        return (score, gradient) =>
        {
            var byUnit = 2 * (score.Correlation! * unit);
            var along = byUnit * unit.Transposed;
            var byRoot =
                Square.Of(size, (i, j) => (byUnit[i, j] - along[i, i] * unit[i, j]) / Math.Sqrt(squares[i, i]));
            gradient.Put(Scale, frame.Transposed * byRoot);
        };
    }

    /// <summary>1/nu is nearly the square of its coordinate.</summary>
    private static Action<LawScore, Cursor> ReadNu(ref MsvParameters parameters, double start, Cursor cursor)
    {
        var root = Math.Sqrt(Math.Max(0, 1 / Math.Max(start - LeastNu, 0.01) - 1 / LargestNu)) + cursor.Take(NuScale);
        var excess = 1 / (root * root + 1 / LargestNu);
        parameters = parameters with { Nu = LeastNu + excess };
        return (score, gradient) => gradient.Put(NuScale, -2 * root * excess * excess * score.Nu);
    }

    private Action<LawScore, Cursor> ReadFactor(
        ref MsvParameters parameters, double[] loadings, double[] noise, Cursor cursor)
    {
        // A series is known no better than the factor is, which the other series measure.
        var factor = Math.Exp(_start.Mu[0] / 2);
        double[] signals = [.. loadings.Zip(noise, (d, sd) => d * d / (sd * sd))];
        double[] scales = [.. noise.Select((sd, i) => Math.Sqrt(sd * sd + loadings[i] * loadings[i] / Others(i)))];
        double[] roots =
            [.. noise.Select((sd, i) => Math.Sqrt(sd * sd - _floors[i] * _floors[i]) + cursor.Take(scales[i]))];
        double[] sds = [.. roots.Zip(_floors, double.Hypot)];
        parameters = parameters with
        {
            Noise = sds,
            Loadings = [.. loadings.Select((d, i) => i == _anchor ? d : d + cursor.Take(scales[i] / factor))],
        };
        return (score, gradient) =>
        {
            for (var i = 0; i < sds.Length; i++)
            {
                gradient.Put(scales[i], score.Noise![i] * roots[i] / sds[i]);
            }

            foreach (var i in Enumerable.Range(0, sds.Length).Where(i => i != _anchor))
            {
                gradient.Put(scales[i] / factor, score.Loadings![i]);
            }
        };

        double Others(int i) => signals.Where((_, j) => j != i).Sum() + 1 / (factor * factor);
    }
}
