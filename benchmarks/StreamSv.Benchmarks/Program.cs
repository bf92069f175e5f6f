using System.Globalization;
using StreamSv.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

var studies = typeof(IStudy).Assembly.GetTypes()
    .Where(type => type.IsAssignableTo(typeof(IStudy)) && !type.IsAbstract)
    .Select(type => (IStudy)Activator.CreateInstance(type)!)
    .OrderBy(study => study.Name, StringComparer.Ordinal)
    .ToList();

// A name also selects its family: "speed" runs "speed-fit", "speed-replay" and so on.
static bool Selects(string name, IStudy study) =>
    name == "all" || study.Name == name || study.Name.StartsWith(name + "-", StringComparison.Ordinal);

if (args.Length == 0 || args.Any(name => !studies.Exists(study => Selects(name, study))))
{
    Console.Error.WriteLine("Name the studies to run, or the first word of several, or 'all':");
    studies.ForEach(study => Console.Error.WriteLine($"  {study.Name,-24}{study.Summary}"));
    return 2;
}

foreach (var study in studies.Where(study => args.Any(name => Selects(name, study))))
{
    Console.WriteLine($"## {study.Name}: {study.Summary}\n");
    await study.Run(Console.Out);
    Console.WriteLine();
}

return 0;
