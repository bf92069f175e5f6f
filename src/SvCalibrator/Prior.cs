using System.Globalization;
using SvFilter.Parts;

namespace SvCalibrator;

/// <summary>A prior law for one parameter, in the unit of the returns. It is cut off at the bounds of a fit.</summary>
public sealed class Prior
{
    private const string Forms = "flat, normal(mean,sd), beta(a,b), gamma(shape,rate) or inverse-gamma(shape,scale)";

    private readonly string _law;
    private readonly double _first;
    private readonly double _second;

    private Prior(string law, double first, double second) => (_law, _first, _second) = (law, first, second);

    /// <summary>
    /// Reads <c>flat</c>, <c>normal(mean,sd)</c>, <c>beta(a,b)</c>, <c>gamma(shape,rate)</c> or
    /// <c>inverse-gamma(shape,scale)</c>. A beta is stretched over the parameter's range, so for phi it is the law of
    /// (phi + 1)/2. The gammas start at the parameter's lower limit, so for nu they are the law of nu − 2.
    /// </summary>
    /// <exception cref="FormatException">The text is none of these.</exception>
    public static Prior Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        static double Number(string word) =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

        var prior = text.ToLowerInvariant().Split(['(', ',', ')'], StringSplitOptions.TrimEntries) switch
        {
            ["flat"] => new Prior("flat", 1, 1),
            [("normal" or "beta" or "gamma" or "inverse-gamma") and var law, var first, var second, ""] =>
                new Prior(law, Number(first), Number(second)),
            _ => throw new FormatException($"'{text}' is not a prior. Write {Forms}."),
        };
        return double.IsFinite(prior._first + prior._second) && prior._second > 0
            && (prior._first > 0 || prior._law == "normal")
            ? prior
            : throw new FormatException($"The numbers in '{text}' must be finite and, but for a mean, positive.");
    }

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() =>
        _law == "flat" ? _law : string.Create(CultureInfo.InvariantCulture, $"{_law}({_first},{_second})");

    /// <summary>Whether the parameter has the limits that this law is measured from.</summary>
    internal bool Suits(Parameter parameter) =>
        _law is "flat" or "normal"
        || (double.IsFinite(parameter.Above) && (_law != "beta" || double.IsFinite(parameter.Below)));

    /// <summary>The log density, up to a constant.</summary>
    internal double LogDensity(double value, Parameter parameter)
    {
        var excess = value - parameter.Above;
        return _law switch
        {
            "normal" => -Math.Pow((value - _first) / _second, 2) / 2,
            "beta" => (_first - 1) * Math.Log(excess) + (_second - 1) * Math.Log(parameter.Below - value),
            "gamma" => (_first - 1) * Math.Log(excess) - _second * excess,
            "inverse-gamma" => -(_first + 1) * Math.Log(excess) - _second / excess,
            _ => 0,
        };
    }
}
