using System.Runtime.CompilerServices;

namespace SvFilter.Numerics;

/// <summary>Short names for what numerical code asks of the compiler.</summary>
internal static class Compilation
{
    /// <summary>For an operator, which is useless as a call, and worse as an unoptimised one.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining | Hot;

    /// <summary>
    /// For a loop over a series: a whole fit can be over before tiered compilation would optimise it.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
}
