using SvStream.Formats;

namespace SvStream.Tests.Formats;

public class DisguiseTests
{
    [Fact]
    public void Any_combination_of_forms_gives_the_clean_ticks_or_names_the_ambiguity()
    {
        var seeds = int.TryParse(Environment.GetEnvironmentVariable("TEST_SEEDS"), out var given) ? given : 1500;
        var (failures, ambiguous) = (new List<string>(), 0);
        for (var seed = 0; seed < seeds; seed++)
        {
            var file = new Disguise(seed);
            try
            {
                var reading = Read(file);
                if (!reading.Ticks.OrderBy(each => each.Symbol, StringComparer.Ordinal).SequenceEqual(file.Clean)
                    || reading.Rejects.Count > 0)
                {
                    failures.Add($"seed {seed} is misread: {reading.Told}\n{file}");
                }
            }
            catch (UsageException error)
                when (error.Message.Contains("is ambiguous") && error.Message.Contains("; add --"))
            {
                ambiguous++;
            }
            catch (UsageException error)
            {
                failures.Add($"seed {seed} is refused: {error.Message}\n{file}");
            }
        }

        Assert.True(failures.Count == 0, $"{failures.Count} failed.\n{string.Join("\n\n", failures.Take(8))}");
        Assert.InRange(ambiguous, 1, seeds / 6);
    }

    private static Reading Read(Disguise file)
    {
        try
        {
            return Reading.Of(file.Bytes);
        }
        catch (UsageException error) when (file.IsNameless && error.Message.Contains("try --map"))
        {
            return Reading.Of(file.Bytes, Reading.Following(error.Message, new ReadSettings()));
        }
    }
}
