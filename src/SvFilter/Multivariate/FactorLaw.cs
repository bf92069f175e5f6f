namespace SvFilter.Multivariate;

/// <summary>y = d·f + noise, where the factor f has the log variance h: Yu's model 7.</summary>
/// <remarks>
/// With Ψ the noise's variances, a = d′·Ψ⁻¹·d, b = d′·Ψ⁻¹·y and the factor's share s = a·exp(h)/(1 + a·exp(h)),
/// Woodbury's identity gives ℓ = log N(y − d·b/a; 0, Ψ) + (log(1 − s) − (1 − s)·b²/a)/2, at a cost linear in the
/// series.
/// </remarks>
internal sealed class FactorLaw(double[] loadings, double[] noise) : ReturnLaw
{
    private readonly double[] _precision = [.. noise.Select(sd => 1 / (sd * sd))];
    private readonly double[] _logScale = [.. noise.Select(sd => LogTwoPi + 2 * Math.Log(sd))];
    private readonly double[] _byLoading = new double[loadings.Length];
    private readonly double[] _byNoise = new double[loadings.Length];

    public override double Evaluate(ReadOnlySpan<double> y, ReadOnlySpan<double> h, Span<double> slope, Square bend)
    {
        var bar = Summarize(y, h[0]);
        slope[0] = bar.First;
        bend[0, 0] = -bar.Second;
        return bar.NoiseDensity - (bar.Signal / (1 + bar.Odds) + Math.Log(1 + bar.Odds)) / 2;
    }

    public override void Skew(ReadOnlySpan<double> y, ReadOnlySpan<double> h, Square s, Span<double> skew) =>
        skew[0] = s[0, 0] * Summarize(y, h[0]).Third / 2;

    public override void AddScore(ReadOnlySpan<double> y, ReadOnlySpan<double> h, Square s, ReadOnlySpan<double> v)
    {
        // log a enters as h does, and again through the signal b²/a.
        var bar = Summarize(y, h[0]);
        var bySignal = (bar.Share + v[0] * bar.Share1 + s[0, 0] * bar.Share2 / 2) / 2;
        var byA = (bar.First + v[0] * bar.Second + s[0, 0] * bar.Third / 2 - bySignal * bar.Signal) / bar.A;
        var byB = 2 * bySignal * bar.B / bar.A;
        for (var i = 0; i < y.Length; i++)
        {
            if (!double.IsNaN(y[i]))
            {
                var d = loadings[i];
                var byPrecision = byA * d * d + byB * d * y[i] - y[i] * y[i] / 2;
                _byLoading[i] += (2 * byA * d + byB * y[i]) * _precision[i];
                _byNoise[i] -= (1 + 2 * byPrecision * _precision[i]) / noise[i];
            }
        }
    }

    public override LawScore Score() => new(Loadings: _byLoading, Noise: _byNoise);

    public override Square Covariance(ReadOnlySpan<double> mean, Square covariance)
    {
        var factor = Math.Exp(mean[0] + covariance[0, 0] / 2);
        return Square.Of(
            noise.Length, (i, j) => loadings[i] * loadings[j] * factor + (i == j ? noise[i] * noise[i] : 0));
    }

    private Summary Summarize(ReadOnlySpan<double> y, double h)
    {
        // A bar without any loaded series would otherwise divide zero by zero.
        var (a, b, noiseDensity) = (1e-300, 0.0, 0.0);
        for (var i = 0; i < y.Length; i++)
        {
            if (!double.IsNaN(y[i]))
            {
                a += loadings[i] * loadings[i] * _precision[i];
                b += loadings[i] * y[i] * _precision[i];
            }
        }

        // Summing the residuals themselves keeps the digits that y′·Ψ⁻¹·y − b²/a loses when some noise is tiny.
        for (var i = 0; i < y.Length; i++)
        {
            var residual = y[i] - loadings[i] * (b / a);
            noiseDensity -= double.IsNaN(y[i]) ? 0 : (_logScale[i] + residual * residual * _precision[i]) / 2;
        }

        return new(a, b, a * Math.Exp(h), noiseDensity);
    }

    /// <summary>All that ℓ needs of a bar. Share1 and Share2 are derivatives in h of s; First to Third, of ℓ.</summary>
    private readonly record struct Summary(double A, double B, double Odds, double NoiseDensity)
    {
        public double Signal { get; } = B * B / A;

        public double Share { get; } = Odds / (1 + Odds);

        public double Share1 { get; } = Odds / ((1 + Odds) * (1 + Odds));

        public double Share2 => Share1 * (1 - 2 * Share);

        public double First => (Signal * Share1 - Share) / 2;

        public double Second => (Signal * Share2 - Share1) / 2;

        public double Third => (Signal * Share1 * (1 - 6 * Share1) - Share2) / 2;
    }
}
