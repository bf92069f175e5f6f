using SvStream.Engine.State;

namespace SvStream.Engine.Baskets;

/// <summary>
/// Lets a constant correlation follow the latest bars, much as in Engle's dynamic conditional correlation.
/// </summary>
/// <param name="members">The size of the basket.</param>
/// <param name="memory">The mean age of the bars that count; null to keep the fitted correlation.</param>
internal sealed class CorrelationDrift(int members, int? memory)
{
    /// <summary>The fitted correlation keeps at least this weight, and so keeps the blend positive definite.</summary>
    private const double FittedShare = 0.1;

    /// <summary>A return counts as at most so many of its standard deviations, or one crash would rule.</summary>
    private const double Cap = 4;

    // Exponential sums of the products of standardised returns, and of their weights.
    private readonly double[] _products = new double[members * members];
    private double _weight;

    /// <summary>Takes a bar, with the tracker that has yet to see it. One that lacks a member is passed over.</summary>
    public void Note(double[] returns, JointTracker tracker)
    {
        if (memory is not { } bars)
        {
            return;
        }

        var deviations = Moments.Volatility(tracker.NextCovariance());
        double[] z = [.. returns.Zip(deviations, (y, deviation) => Math.Clamp(y / deviation, -Cap, Cap))];
        if (Array.TrueForAll(z, double.IsFinite))
        {
            _weight += (1 - _weight) / bars;
            for (var cell = 0; cell < _products.Length; cell++)
            {
                _products[cell] += (z[cell / members] * z[cell % members] - _products[cell]) / bars;
            }
        }
    }

    /// <summary>
    /// The tracker whose figures are published: a copy under the blended correlation, or the one given.
    /// </summary>
    public JointTracker Apply(JointTracker tracker)
    {
        if (memory is null || tracker.Model.Parameters is not { Correlation: { } fitted } parameters)
        {
            return tracker;
        }

        double Blend(double cell, int i, int j) =>
            (1 - FittedShare) * _products[i * members + j] + (1 - (1 - FittedShare) * _weight) * cell;
        double[][] blend = [.. fitted.Select((row, i) => row.Select((cell, j) => Blend(cell, i, j)).ToArray())];
        return tracker.Under(new(tracker.Model.Kind, parameters with { Correlation = Moments.Correlation(blend) }));
    }

    public void Transfer(StateCodec state)
    {
        state.Transfer<double>(_products);
        state.Transfer(ref _weight);
        state.Require(!state.IsRestoring || IsPossible(), "the drift of the correlation");
    }

    /// <summary>The products of a few bars are singular, so their diagonal is raised a little first.</summary>
    private bool IsPossible() =>
        _weight is >= 0 and <= 1
        && Array.TrueForAll(_products, cell => Math.Abs(cell) < Cap * Cap + 1)
        && _products.Index().All(cell => cell.Item == _products[cell.Index % members * members + cell.Index / members])
        && Moments.IsCovariance(
            [.. _products.Select((cell, n) => n % (members + 1) == 0 ? cell + 1e-9 : cell).Chunk(members)]);
}
