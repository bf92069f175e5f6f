using SvFilter.Multivariate;

namespace SvCalibrator.Multivariate;

/// <summary>The coordinates of μ, Q and Φ.</summary>
/// <remarks>
/// Q is L·L′ for a free triangle L, with a slightly raised diagonal. A triangular Φ is stationary when its diagonal is
/// a tanh. A full one is B·C⁻¹ for a free B, where C·C′ = Q + B·B′: that matrix then solves Lyapunov's equation, which
/// proves Φ stationary, and every stationary Φ has such a B.
/// </remarks>
internal sealed class StateCoordinates
{
    public const double LeastSigma = 1e-4;

    private const double Ridge = 1e-4;
    private const double LargestPhi = 0.99999;
    private const double PhiScale = 5;
    private const double SpilloverScale = 0.5;

    private readonly MsvKind _kind;
    private readonly int _size;
    private readonly Autoregression _start;
    private readonly Square _shockRoot;
    private readonly Square _frame;

    public StateCoordinates(MsvModel start)
    {
        (_kind, _start, _size) = (start.Kind, start.States, start.States.Mean.Length);
        _frame = _start.Stationary.Cholesky()!;

        // A start on the boundary has no triangle to spare, and moves in by as little as gives it one.
        Square? root = null;
        for (var margin = 1e-12; root is null; margin *= 100)
        {
            root = Square.Of(_size, (i, j) => i == j ? Diagonal(i, margin) : _start.Shock[i, j]).Cholesky();
        }

        _shockRoot = root;

        double Diagonal(int i, double margin) =>
            Math.Max(0, _start.Shock[i, i] - LeastSigma * LeastSigma) / (1 + Ridge) + margin * _start.Shock[i, i];
    }

    public (MsvParameters Parameters, Action<StateScore, Cursor> Chain) Read(MsvParameters start, Cursor cursor)
    {
        double[] mean = [.. _start.Mean.Select((mu, i) => mu + cursor.Take(MeanScale(i)))];
        var root = _shockRoot + cursor.Take(_size, ShockScale);
        var shock = RaiseDiagonal(root * root.Transposed);
        shock.AddToDiagonal(LeastSigma * LeastSigma);
        var (phi, chainPhi) = _kind == MsvKind.Full ? ReadFull(shock, cursor) : ReadTriangular(cursor);

        var cells = Enumerable.Range(0, _size);
        double[] sigma = [.. cells.Select(i => Math.Sqrt(shock[i, i]))];
        var parameters = start with
        {
            Mu = mean,
            Phi = [.. cells.Select(i => phi[i, i])],
            Sigma = sigma,
            Spillover = _kind.HasSpillover() ? Square.Of(_size, (i, j) => i == j ? 0 : phi[i, j]).ToRows() : null,
            VolatilityCorrelation = _kind.HasVolatilityCorrelation()
                ? Square.Of(_size, (i, j) => i == j ? 1 : shock[i, j] / (sigma[i] * sigma[j])).ToRows()
                : null,
        };
        return (parameters, Chain);

        void Chain(StateScore score, Cursor gradient)
        {
            for (var i = 0; i < _size; i++)
            {
                gradient.Put(MeanScale(i), score.Mean[i]);
            }

            var (byPhiCoordinates, throughPhi) = chainPhi(score.Transition);
            var byShock = RaiseDiagonal(score.Shock + throughPhi);
            gradient.Put(ShockScale, (byShock + byShock.Transposed) * root);
            gradient.Put(TransitionScale, byPhiCoordinates);
        }
    }

    private static Square RaiseDiagonal(Square a) => Square.Of(a.Size, (i, j) => a[i, j] * (i == j ? 1 + Ridge : 1));

    // The long-run standard deviation of a state, with the noise of observing it.
    private double MeanScale(int i) =>
        Math.Sqrt(2 + 2 * _start.Stationary[i, i] / Math.Clamp(1 - _start.Transition[i, i], 0.005, 1));

    private double ShockScale(int i, int j) => i == j || (i > j && _kind.HasVolatilityCorrelation()) ? 0.6 : 0;

    private double TransitionScale(int i, int j) => _kind switch
    {
        MsvKind.Full => i >= j ? PhiScale : SpilloverScale,
        MsvKind.GrangerCausality when i > j => SpilloverScale,
        _ => i == j ? PhiScale : 0,
    };

    /// <summary>Φ, and a map from the derivative in Φ to those in its coordinates and in Q.</summary>
    private (Square, Func<Square, (Square, Square)>) ReadTriangular(Cursor cursor)
    {
        var phi = cursor.Take(_size, TransitionScale);
        var slope = Square.Of(_size, (_, _) => 1);
        for (var i = 0; i < _size; i++)
        {
            var start = Math.Atanh(Math.Clamp(_start.Transition[i, i] / LargestPhi, -1 + 1e-12, 1 - 1e-12));
            var tanh = Math.Tanh(start + phi[i, i]);
            (phi[i, i], slope[i, i]) = (LargestPhi * tanh, LargestPhi * (1 - tanh * tanh));
            for (var j = 0; j < i; j++)
            {
                phi[i, j] += _start.Transition[i, j];
            }
        }

        return (phi, byPhi => (Square.Of(_size, (i, j) => byPhi[i, j] * slope[i, j]), new(_size)));
    }

    private (Square, Func<Square, (Square, Square)>) ReadFull(Square shock, Cursor cursor)
    {
        // Stretching B changes the states' spread, which the data know loosely; turning it changes who drives whom,
        // which they know well. So the upper triangle of coordinates turns, and the lower one stretches.
        var x = cursor.Take(_size, TransitionScale);
        var b = _start.Transition * _frame + _frame * Square.Of(_size, (i, j) => x[i, j] - (i > j ? x[j, i] : 0));
        var root = (shock + b * b.Transposed).Cholesky() ?? Square.Of(_size, (_, _) => double.NaN);
        var inverse = root.Inverse(out _);
        var phi = b * inverse;
        return (phi, Chain);

        (Square, Square) Chain(Square byPhi)
        {
            // The adjoint of a Cholesky factor: W̄ = C⁻ᵀ·tril(C′·C̄)·C⁻¹, with the diagonal of tril halved.
            var byB = byPhi * inverse.Transposed;
            var inner = -1 * (b.Transposed * byB);
            var lower = Square.Of(_size, (i, j) => inner[Math.Max(i, j), Math.Min(i, j)] / 2);
            var byStationary = inverse.Transposed * lower * inverse;
            var byX = _frame.Transposed * (byB + 2 * (byStationary * b));
            return (Square.Of(_size, (i, j) => byX[i, j] - (i < j ? byX[j, i] : 0)), byStationary);
        }
    }
}
