namespace StreamSv.Benchmarks;

/// <summary>A benchmark or a long study. Every implementation in this assembly can be run by its name.</summary>
internal interface IStudy
{
    /// <summary>The word that selects it on the command line.</summary>
    string Name { get; }

    /// <summary>What it measures, and beside which peer.</summary>
    string Summary { get; }

    /// <summary>Measures, and prints the results as Markdown.</summary>
    Task Run(TextWriter output);
}
