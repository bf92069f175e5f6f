namespace SvFilter.Parts;

/// <summary>One parameter of a model.</summary>
/// <param name="Name">Its name in records and messages.</param>
/// <param name="Above">The model exists only for values strictly above this, which may be minus infinity.</param>
/// <param name="Below">And only strictly below this, which may be infinity.</param>
/// <param name="Start">Where a fit starts, for returns of unit variance.</param>
public sealed record Parameter(string Name, double Above, double Below, double Start)
{
    private const double Far = 40;

    /// <summary>The least value that a fit may reach, for returns of unit variance.</summary>
    public double Minimum { get; init; } = double.NegativeInfinity;

    /// <summary>The greatest value that a fit may reach, for returns of unit variance.</summary>
    public double Maximum { get; init; } = double.PositiveInfinity;

    /// <summary>Returns multiplied by s multiply this parameter by s to this power.</summary>
    internal int UnitPower { get; init; }

    /// <summary>
    /// The bounds of a fit on the free scale. Where none is stated they only keep the value representable.
    /// </summary>
    internal (double Lower, double Upper) FreeBounds
    {
        get
        {
            var far = IsInterval ? 7 : double.IsFinite(Above) || double.IsFinite(Below) ? Far : double.MaxValue;
            return (Minimum > Above ? ToFree(Minimum) : -far, Maximum < Below ? ToFree(Maximum) : far);
        }
    }

    private bool IsInterval => double.IsFinite(Above) && double.IsFinite(Below);

    internal static Parameter Unbounded(string name, int unitPower = 0) =>
        new(name, double.NegativeInfinity, double.PositiveInfinity, 0) { UnitPower = unitPower };

    internal static Parameter Positive(string name, double start) => new(name, 0, double.PositiveInfinity, start);

    internal bool Allows(double value) => value > Above && value < Below;

    /// <summary>Maps the allowed values, in order, onto the whole line, where optimisers and samplers work.</summary>
    internal double ToFree(double value) =>
        IsInterval ? Math.Log((value - Above) / (Below - value)) / 2
        : double.IsFinite(Above) ? Math.Log(value - Above)
        : double.IsFinite(Below) ? -Math.Log(Below - value)
        : value;

    internal double FromFree(double free) =>
        IsInterval ? (Above + Below + (Below - Above) * Math.Tanh(free)) / 2
        : double.IsFinite(Above) ? Above + Math.Exp(free)
        : double.IsFinite(Below) ? Below - Math.Exp(-free)
        : free;

    /// <summary>The derivative of <see cref="FromFree"/> where it gives this value.</summary>
    internal double Slope(double value) =>
        IsInterval ? 2 * (value - Above) * (Below - value) / (Below - Above)
        : double.IsFinite(Above) ? value - Above
        : double.IsFinite(Below) ? Below - value
        : 1;
}
