using SvFilter.Numerics;

namespace SvFilter.Parts;

/// <summary>The basic model's shock.</summary>
internal sealed class NormalShock() : Shock("normal")
{
    internal override bool IsSymmetric => true;

    public override T LogDensity<T>(T z, T[] constants) => (z * z + Special.LogTwoPi) * -0.5;

    internal override double Draw(RandomSource random, Real[] constants) => random.Normal();
}
