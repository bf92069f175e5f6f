namespace SvFilter.Forecasting;

/// <summary>
/// Forecasts of summed returns under one model. The variance is exact. The tails come from a mixture that has the
/// sum's spread of log variance, its correlation with that variance, and what remains of the shock's own tails.
/// </summary>
internal sealed class Forecaster
{
    private readonly Model _model;
    private readonly Innovation _innovation;
    private readonly ShockRisk _losses;
    private readonly ShockRisk _gains;

    /// <summary>
    /// Summing n shocks leaves n to the minus this power of their excess risk over the normal law's: 1/n where the
    /// kurtosis is small, and far more as nu nears 2. Like the other constants here, the 2.2 is empirical: the
    /// tests hold the result to simulated paths.
    /// </summary>
    private readonly double _thinning;

    public Forecaster(Model model)
    {
        _model = model;
        _innovation = new Innovation(model);
        _losses = new ShockRisk(model.ShockLaw, -1);
        _gains = model.Parts.Shock.IsSymmetric ? _losses : new ShockRisk(model.ShockLaw, 1);
        _thinning = model.Parts.Shock.HasDegrees ? Math.Max(1 - 2.2 / model.Values[ModelParts.ShockIndex], 0) : 0.8;
    }

    public void Forecast(
        Belief next, double previous, ReadOnlySpan<int> horizons, Span<Forecast> results, ReadOnlySpan<double> factors)
    {
        var (phi, lag) = (_model.Phi, _model.Lag);

        // Variances are in units of the next bar's, so that their squares cannot overflow.
        var logUnit = next.Mean + next.Variance / 2;
        var unit = Math.Exp(logUnit);
        var sums = default(Sums);
        var (decay, cumulants, spread, mean) = (1.0, 0.0, next.Variance, previous);
        var (overlap, exposure, ownVariance, shared) = (0.0, 0.0, 0.0, 0.0);
        var due = NextHorizon(horizons, 0);
        for (var k = 0; k < due; k++)
        {
            // E[exp(h)] k bars on is exact, since the steps are independent of each other and of the start.
            var level = _model.Mu + decay * (next.Mean - _model.Mu + decay * next.Variance / 2) + cumulants;
            var factor = k < factors.Length ? Checked(factors[k]) : 1;
            var w = factor * Math.Exp(Math.Clamp(level - logUnit, -200, 200));
            var deviation = Math.Sqrt(w);
            sums.Weight += w;
            sums.Cubes += w * deviation;
            sums.Squares += w * w;
            sums.Spread += w * spread;
            sums.JointSpread += w * (w * spread + 2 * overlap);
            sums.Exposure += w * exposure;
            overlap = phi * (overlap + w * spread);
            exposure = phi * exposure + deviation;

            // The AR(1) term in the mean carries each return into the later ones.
            mean = _model.Intercept + lag * mean + _model.Premium * w * unit;
            ownVariance = lag * lag * ownVariance + w;
            sums.Mean += mean;
            sums.Variance += 2 * lag * shared + ownVariance;
            shared = lag * shared + ownVariance;

            cumulants += _innovation.Cumulant(decay);
            spread = phi * phi * spread + _innovation.Variance;
            decay = Math.Abs(decay) < 1e-20 ? 0 : decay * phi;
            if (k + 1 == due)
            {
                var forecast = Summarise(due, sums, Math.Sqrt(unit));
                for (var i = 0; i < horizons.Length; i++)
                {
                    results[i] = horizons[i] == due ? forecast : results[i];
                }

                due = NextHorizon(horizons, due);
            }
        }
    }

    private static double Checked(double factor) => factor is >= 0 and < 1e60
        ? factor
        : throw new ArgumentException("A multiplier of variance must be finite and not negative.");

    /// <summary>The least horizon beyond this one, or 0.</summary>
    private static int NextHorizon(ReadOnlySpan<int> horizons, int after)
    {
        var least = 0;
        foreach (var horizon in horizons)
        {
            least = horizon > after && (least == 0 || horizon < least) ? horizon : least;
        }

        return least;
    }

    private Forecast Summarise(int horizon, in Sums sums, double unit)
    {
        if (!(sums.Squares > 0))
        {
            return new Forecast(horizon, 0, -sums.Mean, -sums.Mean);
        }

        // To first order: the variance of the log of the total variance, and its covariance with the standardised sum.
        var root = Math.Sqrt(sums.Weight);
        var square = sums.JointSpread / (sums.Weight * sums.Weight);
        var lean = _innovation.Covariance * sums.Exposure / (sums.Weight * root);
        var variance = sums.Variance;
        if (_model.Premium != 0)
        {
            // The premium adds a multiple of the total variance to the sum.
            var premium = Math.Clamp(_model.Premium * unit * root, -1e30, 1e30);
            var growth = Math.Max(1 + premium * (premium * (Math.Exp(Math.Min(square, 50)) - 1) + 2 * lean), 0.01);
            variance *= growth;
            lean = (lean + premium * square) / Math.Sqrt(growth);
        }

        // Bars of unequal variance, known or random, count as fewer: by the fourth power of their volatilities where
        // kurtosis makes the tails, and by the third as nu falls towards 3.
        var byFourth = Math.Log(sums.Weight * sums.Weight / sums.Squares);
        var byThird = 2 * Math.Log(sums.Weight * root / sums.Cubes);
        var logBars = Math.Max(double.Lerp(byThird, byFourth, _thinning) + square - sums.Spread / sums.Weight, 0);
        var spread = Math.Sqrt(square);
        var (losses, gains) = (_losses.At(spread), _gains.At(spread));
        var heaviness = Math.Exp(-_thinning * logBars) * (0.5 * (losses + gains) - MixtureRisk.At(spread, 0));
        var asymmetry = Math.Exp(-Math.Min(0.7 * _thinning, 0.5) * logBars) / 2 * (losses - gains);

        // The more a large loss comes from one wild shock, the less leverage adds to it.
        var correlation = lean / spread * Math.Exp(-1.5 * Math.Max(heaviness.LogShortfall, 0));
        var risk = MixtureRisk.At(spread, correlation) + heaviness + asymmetry;

        var volatility = unit * Math.Sqrt(Math.Min(variance, 1e150));
        return new Forecast(
            horizon,
            volatility,
            volatility * Math.Exp(risk.LogValue) - sums.Mean,
            volatility * Math.Exp(risk.LogShortfall) - sums.Mean);
    }

    /// <summary>Running sums over the bars ahead, where w is a bar's expected variance.</summary>
    private struct Sums
    {
        /// <summary>Σ w.</summary>
        public double Weight;

        /// <summary>Σ w·√w.</summary>
        public double Cubes;

        /// <summary>Σ w².</summary>
        public double Squares;

        /// <summary>Σ w·Var(h).</summary>
        public double Spread;

        /// <summary>Σ w[j]·w[k]·Cov(h[j], h[k]) over all pairs.</summary>
        public double JointSpread;

        /// <summary>Σ √w[j]·w[k]·phi^(k − j − 1) over j &lt; k: how far early shocks reach later variances.</summary>
        public double Exposure;

        /// <summary>The mean of the summed return.</summary>
        public double Mean;

        /// <summary>The variance of the summed return, without the premium's share.</summary>
        public double Variance;
    }
}
