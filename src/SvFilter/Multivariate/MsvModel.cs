using SvFilter.Numerics;

namespace SvFilter.Multivariate;

/// <summary>A multivariate stochastic-volatility model with valid parameters. It is immutable.</summary>
public sealed class MsvModel
{
    private readonly MsvParameters _parameters;

    /// <summary>Checks and copies the parameters.</summary>
    /// <exception cref="ArgumentException">They are not those of a stationary model of this kind.</exception>
    public MsvModel(MsvKind kind, MsvParameters parameters)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        Kind = kind;
        Series = MsvRules.Check(kind, parameters);
        _parameters = parameters.Map(value => value);
        States = Autoregression.Of(_parameters)
            ?? throw new ArgumentException("phi and spillover must describe a stationary process");
    }

    /// <summary>Which model this is.</summary>
    public MsvKind Kind { get; }

    /// <summary>The number of returns in a bar.</summary>
    public int Series { get; }

    /// <summary>A copy of the parameters.</summary>
    public MsvParameters Parameters => _parameters.Map(value => value);

    /// <summary>The belief about any bar's states before a return has been seen.</summary>
    public MsvBelief Stationary => new([.. States.Mean], States.Stationary.ToRows());

    internal Autoregression States { get; }

    /// <summary>A univariate model with the shocks of any weighted sum of the returns.</summary>
    private Model Margin =>
        field ??= _parameters.Nu is { } nu and < 1e4 ? Model.Create("t", 0, 0, 1, nu) : Model.Create("normal", 0, 0, 1);

    /// <summary>The belief about the next bar.</summary>
    public MsvBelief Predict(MsvBelief belief)
    {
        var (mean, covariance) = Unpack(belief);
        States.Advance(mean, covariance, new(mean.Length));
        return new(mean, covariance.ToRows());
    }

    /// <summary>The covariance of the returns of the bar that the belief is about, as an array of rows.</summary>
    public double[][] Covariance(MsvBelief belief)
    {
        var (mean, covariance) = Unpack(belief);
        return CreateLaw().Covariance(mean, covariance).ToRows();
    }

    /// <summary>The covariance of the returns summed over the next <paramref name="horizon"/> bars.</summary>
    public double[][] Forecast(MsvBelief belief, int horizon = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(horizon, 1);
        var (mean, covariance) = Unpack(belief);
        var (law, scratch, sum) = (CreateLaw(), new Square(mean.Length), new Square(Series));
        for (var bar = 0; bar < horizon; bar++)
        {
            States.Advance(mean, covariance, scratch);
            sum.Add(law.Covariance(mean, covariance));
        }

        return sum.ToRows();
    }

    /// <summary>The risk in the next bar's weighted sum of returns.</summary>
    /// <remarks>
    /// The volatility is exact. For the tail, the sum's variance is taken to be lognormal; if it overflows, the tail's
    /// figures are NaN.
    /// </remarks>
    public Forecast PortfolioRisk(MsvBelief belief, IReadOnlyList<double> weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Count, Series);
        var (mean, covariance) = Unpack(Predict(belief));
        var (law, certain) = (CreateLaw(), new Square(mean.Length));
        var root = covariance.Cholesky()
            ?? throw new ArgumentException("The belief's covariance must be positive definite.", nameof(belief));
        var products = Square.Of(Series, (i, j) => weights[i] * weights[j]);
        var variance = law.Covariance(mean, covariance).Dot(products);
        if (!(variance > 0))
        {
            return new(1, 0, 0, 0);
        }

        // The variance of the log variance, by three-point Gauss–Hermite quadrature along each axis of the belief.
        double LogVariance(int axis, double node) =>
            Math.Log(law.Covariance([.. mean.Select((m, i) => m + node * root[i, axis])], certain).Dot(products));
        var (centre, spread) = (LogVariance(0, 0), 0.0);
        for (var axis = 0; axis < mean.Length; axis++)
        {
            var (up, down) = (LogVariance(axis, Math.Sqrt(3)) - centre, LogVariance(axis, -Math.Sqrt(3)) - centre);
            spread += (up * up + down * down) / 6 - (up + down) * (up + down) / 36;
        }

        if (!double.IsFinite(spread))
        {
            return new(1, Math.Sqrt(variance), double.NaN, double.NaN);
        }

        var filter = VolatilityFilter.Create(Margin);
        filter.Reset(new(-spread / 2, spread));
        var (risk, sd) = (filter.Forecast(1), Math.Sqrt(variance));
        return new(1, sd, sd * risk.ValueAtRisk, sd * risk.ExpectedShortfall);
    }

    /// <summary>An endless path from the stationary law. The same seed gives the same path.</summary>
    public IEnumerable<(double[] Returns, double[] States)> Simulate(long seed)
    {
        var random = new RandomSource(seed);
        var law = CreateLaw();
        var shock = States.Shock.Cholesky()!;
        var deviation = Draw(States.Stationary.Cholesky()!, random);
        while (true)
        {
            double[] states = [.. deviation.Zip(States.Mean, (x, mu) => x + mu)];

            // Given its states, a bar's returns are normal, or normal over the root of a scaled chi-square.
            var returns = Draw(law.Covariance(states, new(states.Length)).Cholesky()!, random);
            var scale = _parameters.Nu is { } nu ? Math.Sqrt((nu - 2) / (2 * random.Gamma(nu / 2))) : 1;
            yield return ([.. returns.Select(value => value * scale)], states);

            var next = Draw(shock, random);
            States.Transition.AddTimes(deviation, next);
            deviation = next;
        }
    }

    internal ReturnLaw CreateLaw() => Kind switch
    {
        MsvKind.DynamicCorrelation => new DynamicCorrelationLaw(),
        MsvKind.Factor => new FactorLaw(_parameters.Loadings!, _parameters.Noise!),
        _ => new ConstantCorrelationLaw(
            _parameters.Correlation is { } rows ? Square.Of(rows) : Square.Identity(Series),
            _parameters.Nu ?? double.PositiveInfinity),
    };

    internal (double[] Mean, Square Covariance) Unpack(MsvBelief belief)
    {
        ArgumentNullException.ThrowIfNull(belief);
        var size = States.Mean.Length;
        return belief.Mean.Length == size && MsvRules.IsSquare(belief.Covariance, size)
            ? ([.. belief.Mean], Square.Of(belief.Covariance))
            : throw new ArgumentException($"The belief must be about {size} states.", nameof(belief));
    }

    private static double[] Draw(Square root, RandomSource random)
    {
        var draw = new double[root.Size];
        root.AddTimes([.. draw.Select(_ => random.Normal())], draw);
        return draw;
    }
}
