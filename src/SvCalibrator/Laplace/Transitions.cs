using System.Runtime.CompilerServices;
using SvCalibrator.Estimation;
using SvFilter.Numerics;

namespace SvCalibrator.Laplace;

/// <summary>
/// What the law of h adds to the joint density. A step leaves the residual r = h[t+1] − mu − phi·(h[t] − mu) −
/// κ·e(h[t]), with κ = sigma·rho and precision τ = 1/(sigma²·(1 − rho²)). Its slope in h[t] is −c, where c = phi +
/// κ·e′.
/// </summary>
internal sealed class Transitions
{
    private readonly int _count;
    private readonly int _rhoIndex;

    // 1 for a bar that has a next one, and otherwise 0.
    private readonly double[] _links;
    private readonly double[] _residuals;
    private readonly double[] _onNext;
    private double _mu;
    private double _phi;
    private double _sigma;
    private double _rho;
    private double _kappa;
    private double _tau;
    private double _firstPrecision;

    public Transitions(Problem problem)
    {
        (_count, _rhoIndex) = (problem.Series.Count, problem.Parts.IndexOf("rho"));
        (_links, _residuals) = (problem.Scratch.Rent(_count), problem.Scratch.Rent(_count));
        _onNext = problem.Scratch.Rent(_count);
        _links.AsSpan(0, _count - 1).Fill(1);
    }

    public void Prepare(double[] values)
    {
        (_mu, _phi, _sigma, _rho) = (values[0], values[1], values[2], _rhoIndex < 0 ? 0 : values[_rhoIndex]);
        _kappa = _sigma * _rho;
        _tau = 1 / (_sigma * _sigma * (1 - _rho * _rho));
        _firstPrecision = (1 - _phi * _phi) / (_sigma * _sigma);
    }

    /// <summary>The log density of a path, less the powers of 2π that integrating over it gives back.</summary>
    [MethodImpl(Compilation.Hot)]
    public double LogDensity(double[] path, Derivatives at)
    {
        Lanes intercept = _mu * (1 - _phi), phi = _phi, kappa = _kappa, squares = 0;
        for (var t = 0; t < _count; t += Lanes.Count)
        {
            var expected = intercept + phi * Lanes.Load(path, t) + kappa * Lanes.Load(at.E0, t);
            var r = Lanes.Load(_links, t) * (Lanes.Load(path, t + 1) - expected);
            r.Store(_residuals, t);
            squares += r * r;
        }

        var first = path[0] - _mu;
        return (Math.Log(_firstPrecision) - _firstPrecision * first * first
            + (_count - 1) * Math.Log(_tau) - _tau * squares.Sum()) / 2;
    }

    /// <summary>
    /// The joint density's gradient in h and its negative Hessian, at the path last given to <see cref="LogDensity"/>.
    /// The safe form drops whatever could make the matrix indefinite, as Gauss–Newton does.
    /// </summary>
    [MethodImpl(Compilation.Hot)]
    public void Assemble(double[] path, Derivatives at, bool safe, double[] gradient, Tridiagonal hessian)
    {
        Lanes phi = _phi, kappa = _kappa, tau = _tau;
        for (var t = 0; t < _count; t += Lanes.Count)
        {
            var r = Lanes.Load(_residuals, t);
            var c = Lanes.Load(_links, t) * (phi + kappa * Lanes.Load(at.E1, t));
            var curvature = -Lanes.Load(at.L2, t) - tau * r * kappa * Lanes.Load(at.E2, t);
            curvature = safe ? Lanes.IfNegative(curvature, 0, curvature) : curvature;
            var before = t == 0 ? 0 : Lanes.Load(_residuals, t - 1);
            (Lanes.Load(at.L1, t) + tau * (r * c - before)).Store(gradient, t);
            (curvature + tau * (c * c + 1)).Store(hessian.Diagonal, t);
            (-tau * c).Store(hessian.Beside, t);
        }

        for (var t = 1; t < Lanes.Count; t++)
        {
            gradient[t] -= _tau * _residuals[t - 1];
        }

        gradient[0] -= _firstPrecision * (path[0] - _mu);
        hessian.Diagonal[0] += _firstPrecision - _tau;
    }

    /// <summary>The gradient in h of −½·log det H, which is −½·tr(S·∂H/∂h), given the band of S = H⁻¹.</summary>
    [MethodImpl(Compilation.Hot)]
    public void DeterminantSlope(Derivatives at, double[] variance, double[] covariance, double[] slope)
    {
        Lanes phi = _phi, kappa = _kappa, tauKappa = _tau * _kappa;
        for (var t = 0; t < _count; t += Lanes.Count)
        {
            var half = 0.5 * Lanes.Load(variance, t);
            var own = half * Lanes.Load(at.L3, t);
            if (_rhoIndex >= 0)
            {
                var bend = Lanes.Load(_links, t) * tauKappa * Lanes.Load(at.E2, t);
                var c = phi + kappa * Lanes.Load(at.E1, t);
                own += bend * (Lanes.Load(covariance, t) - 3 * half * c)
                    + half * tauKappa * Lanes.Load(_residuals, t) * Lanes.Load(at.E3, t);
                (half * bend).Store(_onNext, t + 1);
            }

            own.Store(slope, t);
        }

        for (var t = 0; t < _count && _rhoIndex >= 0; t += Lanes.Count)
        {
            (Lanes.Load(slope, t) + Lanes.Load(_onNext, t)).Store(slope, t);
        }
    }

    /// <summary>
    /// Writes the gradient in mu, phi, sigma and rho of F + z·∇F + ½·tr(S·∇²F), where F is this log density, z the
    /// weights' shift and S their variance; and the weights through which e's own parameters act on it.
    /// </summary>
    [MethodImpl(Compilation.Hot)]
    public void Gradient(double[] path, Derivatives at, double[] covariance, Weights weights, Span<double> gradient)
    {
        // Each step adds ½·log τ − τ·B. The names byR, byC and byBend are B's derivatives in r, c and κ·e″.
        Lanes mu = _mu, phi = _phi, kappa = _kappa, onShock = _tau * _kappa;
        Lanes sum = 0, byMu = 0, byPhi = 0, byKappa = 0;
        for (var t = 0; t < _count; t += Lanes.Count)
        {
            var (link, r, z) = (Lanes.Load(_links, t), Lanes.Load(_residuals, t), Lanes.Load(weights.Shift, t));
            var (e1, e2) = (Lanes.Load(at.E1, t), Lanes.Load(at.E2, t));
            var (variance, beside) = (link * Lanes.Load(weights.Variance, t), Lanes.Load(covariance, t));
            var c = phi + kappa * e1;
            var byR = link * (r + Lanes.Load(weights.Shift, t + 1) - c * z) - 0.5 * variance * kappa * e2;
            var byC = variance * c - beside - r * z;
            var byBend = -0.5 * variance * r;
            sum += r * (byR - 0.5 * r) + c * (0.5 * variance * c - beside) + 0.5 * Lanes.Load(weights.Variance, t + 1);
            byMu += byR;
            byPhi += byR * (Lanes.Load(path, t) - mu) - byC;
            byKappa += byR * Lanes.Load(at.E0, t) - byC * e1 - byBend * e2;
            if (weights.OnShock is [var u0, var u1, var u2])
            {
                (onShock * byR).Store(u0, t);
                (-onShock * byC).Store(u1, t);
                (-onShock * byBend).Store(u2, t);
            }
        }

        var (first, shift) = (path[0] - _mu, weights.Shift[0]);
        var byLogFirst = 0.5 - _firstPrecision * (first * (first / 2 + shift) + weights.Variance[0] / 2);
        var byLogTau = (_count - 1) / 2.0 - _tau * sum.Sum();
        gradient[0] = _tau * (1 - _phi) * byMu.Sum() + _firstPrecision * (first + shift);
        gradient[1] = _tau * byPhi.Sum() - 2 * _phi / (1 - _phi * _phi) * byLogFirst;
        gradient[2] = _tau * _rho * byKappa.Sum() - 2 / _sigma * (byLogTau + byLogFirst);
        if (_rhoIndex >= 0)
        {
            gradient[_rhoIndex] = _tau * _sigma * byKappa.Sum() + 2 * _rho / (1 - _rho * _rho) * byLogTau;
        }
    }
}
