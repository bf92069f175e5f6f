using SvFilter.Parts;

namespace SvFilter.Filters;

/// <summary>Shimada and Tsukuda's (2004) sequential Laplace filter, as published or corrected for skew.</summary>
internal sealed class LaplaceFilter(Model model, FilterKind kind) : GaussianFilter(model, kind)
{
    protected override (Posterior All, Posterior Return) Weigh(in Reading<double> reading, Scoring scoring)
    {
        var (terms, returnTerms) = (reading.AllTerms(), reading.ReturnTerms());
        var all = Condition(reading, terms);
        return (all, terms == returnTerms || scoring == Scoring.Everything ? all : Condition(reading, returnTerms));
    }
}
