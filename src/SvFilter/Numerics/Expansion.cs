namespace SvFilter.Numerics;

/// <summary>A function's value and first four derivatives at a point.</summary>
internal readonly record struct Expansion<T>(T Value, T First, T Second, T Third, T Fourth);
