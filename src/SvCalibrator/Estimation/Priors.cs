using SvFilter;

namespace SvCalibrator.Estimation;

/// <summary>The joint prior of a problem's parameters, as a function of a point on the free scale.</summary>
internal sealed class Priors
{
    private const int Sigma = 2;

    private readonly Problem _problem;
    private readonly Prior?[] _laws;
    private readonly bool _onVariance;

    public Priors(Problem problem)
    {
        (_problem, _laws) = (problem, new Prior?[problem.Parameters.Length]);
        foreach (var (name, prior) in problem.Options.Priors)
        {
            var i = name == "sigma2" ? Sigma : Model.Find(problem.Parts, name);
            _onVariance |= name == "sigma2";
            if (_laws[i] is not null)
            {
                throw new ArgumentException("Give a prior for sigma or for sigma2, not for both.");
            }

            _laws[i] = prior.Suits(problem.Parameters[i])
                ? prior
                : throw new ArgumentException($"The prior {prior} needs limits that {name} does not have.");
        }
    }

    /// <summary>The log density in the quantities on which the priors were stated.</summary>
    public double LogDensity(ReadOnlySpan<double> point)
    {
        var sum = 0.0;
        for (var i = 0; i < point.Length; i++)
        {
            var value = _problem.Given(i, point[i]);
            sum += _laws[i]?.LogDensity(i == Sigma && _onVariance ? value * value : value, _problem.Parameters[i]) ?? 0;
        }

        return sum;
    }

    /// <summary>What turns that into a log density on the free scale.</summary>
    public double LogJacobian(ReadOnlySpan<double> point)
    {
        var values = _problem.Values(point);

        // Without a prior, sigma is flat in its logarithm, which is its free scale.
        var sigmaPower = _onVariance ? 1 : _laws[Sigma] is null ? -1 : 0;
        return values.Select((value, i) => Math.Log(_problem.Parameters[i].Slope(value))).Sum()
            + sigmaPower * Math.Log(values[Sigma]);
    }
}
