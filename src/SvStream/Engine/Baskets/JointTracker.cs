using SvFilter;
using SvFilter.Multivariate;
using SvStream.Engine.State;

namespace SvStream.Engine.Baskets;

/// <summary>A basket's model in force, with its filter.</summary>
/// <param name="filter">The filter.</param>
/// <param name="known">Whether each member has moved yet. Until it does it has no scale, and so no figures.</param>
internal sealed class JointTracker(MsvFilter filter, bool[] known)
{
    public JointTracker(MsvModel model)
        : this(new(model), [.. Enumerable.Repeat(true, model.Series)])
    {
    }

    public MsvModel Model => filter.Model;

    private MsvBelief Belief => filter.Belief;

    /// <summary>A stand-in until a fit is accepted: typical dynamics around the sample's moments.</summary>
    public static JointTracker Warming(IReadOnlyList<double[]> window, int members)
    {
        var each = Enumerable.Range(0, members);
        double Sum(int i, int j) => window.Sum(y => double.IsNaN(y[i] * y[j]) ? 0 : y[i] * y[j]);
        double[] squares = [.. each.Select(i => Sum(i, i))];
        bool[] known = [.. squares.Select(square => square > 1e-200)];
        double Level(int i) => known[i] ? Math.Log(squares[i] / window.Count(y => !double.IsNaN(y[i]))) : 0;

        // A short sample's correlation is singular, or nearly, so it is shrunk towards none.
        var trust = Math.Min(window.Count / (window.Count + 2.0 * members), 0.999);
        double Correlation(int i, int j) =>
            i == j ? 1 : known[i] && known[j] ? trust * Sum(i, j) / (Math.Sqrt(squares[i]) * Math.Sqrt(squares[j])) : 0;
        var parameters = new MsvParameters([.. each.Select(i => Level(i) - 0.2)], Same(0.97), Same(0.15))
        {
            Correlation = [.. each.Select(i => each.Select(j => Correlation(i, j)).ToArray())],
            Nu = 8,
        };
        return new(new(new(MsvKind.HeavyTailed, parameters)), known);

        double[] Same(double value) => [.. Enumerable.Repeat(value, members)];
    }

    /// <summary>Gives the tracker back when saving, and the saved one when restoring.</summary>
    public static JointTracker Pass(StateCodec state, JointTracker? tracker, int members)
    {
        var (p, belief) = (tracker?.Model.Parameters, tracker?.Belief);
        double[] Vector(double[]? values)
        {
            Array.Resize(ref values, state.PassCount(values?.Length ?? 0, members + 1));
            state.Transfer(values.AsSpan());
            return values;
        }

        double[][] Matrix(double[][]? rows) =>
            [.. Enumerable.Range(0, state.PassCount(rows?.Length ?? 0, members + 1))
                .Select(i => Vector(rows?.ElementAtOrDefault(i)))];
        static T[]? Some<T>(T[] values) => values.Length > 0 ? values : null;

        var kind = state.Pass(tracker?.Model.Kind ?? default);
        var parameters = new MsvParameters(Vector(p?.Mu), Vector(p?.Phi), Vector(p?.Sigma))
        {
            Correlation = Some(Matrix(p?.Correlation)),
            Spillover = Some(Matrix(p?.Spillover)),
            VolatilityCorrelation = Some(Matrix(p?.VolatilityCorrelation)),
            Nu = state.Pass(p?.Nu ?? 0) is not 0 and var nu ? nu : null,
            Loadings = Some(Vector(p?.Loadings)),
            Noise = Some(Vector(p?.Noise)),
        };
        belief = new(Vector(belief?.Mean), Matrix(belief?.Covariance));
        bool[] known = [.. Enumerable.Range(0, members).Select(i => state.Pass(tracker?.Knows(i) ?? false))];
        try
        {
            tracker = state.IsRestoring ? new(new(new(kind, parameters), belief), known) : tracker!;
        }
        catch (ArgumentException error)
        {
            throw SavedStateException.Damaged(error.Message, error);
        }

        state.Require(tracker.Model.Series == members, "the basket's size");
        state.Require(!state.IsRestoring || IsPossible(tracker.Model.Stationary), "a parameter");
        state.Require(!state.IsRestoring || IsPossible(belief), "the belief");
        return tracker;
    }

    /// <summary>Goes on under other parameters, from the same belief if it is about the same states.</summary>
    public JointTracker Under(MsvModel model) => model.Kind == Model.Kind ? new(new(model, Belief), known) : new(model);

    /// <summary>Whether these returns hold the first move of some member.</summary>
    public bool IsSurprisedBy(double[] returns) =>
        returns.Where((value, i) => !known[i] && value * value > 1e-200).Any();

    /// <summary>Filters one bar, and gives its log score: NaN if some return in it has no forecast.</summary>
    public double Update(double[] returns)
    {
        if (Array.TrueForAll(known, each => each))
        {
            return filter.Update(returns);
        }

        var score = filter.Update([.. returns.Select((value, i) => known[i] ? value : double.NaN)]);
        return returns.Where((value, i) => !known[i] && !double.IsNaN(value)).Any() ? double.NaN : score;
    }

    /// <summary>Filters bars, and gives the sum of their log scores.</summary>
    public double Run(IEnumerable<double[]> bars) => bars.Sum(Update);

    /// <summary>The covariance of the latest bar's returns.</summary>
    public double[][] Covariance() => Blank(Model.Covariance(Belief));

    public double[][] NextCovariance() => Blank(Model.Forecast(Belief));

    public Forecast Portfolio(IReadOnlyList<double> weights) =>
        weights.Where((weight, i) => weight != 0 && !known[i]).Any()
        ? new(1, double.NaN, double.NaN, double.NaN)
        : Model.PortfolioRisk(Belief, weights);

    private static bool IsPossible(MsvBelief belief) =>
        belief.Covariance.Append(belief.Mean).All(row => Array.TrueForAll(row, value => Math.Abs(value) < 1e12))
        && Moments.IsCovariance(belief.Covariance);

    private bool Knows(int member) => known[member];

    private double[][] Blank(double[][] rows) =>
        [.. rows.Select((row, i) => row.Select((cell, j) => known[i] && known[j] ? cell : double.NaN).ToArray())];
}
