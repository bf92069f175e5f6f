using SvStream.Tests.Kafka.Protocol.Simulation;

namespace SvStream.Tests.Kafka.Protocol;

public class CrashSimulationTests
{
    [Fact]
    public void No_crash_pause_or_compaction_changes_the_distinct_outputs_in_a_thousand_seeds()
    {
        var crashes = 0;
        foreach (var seed in Enumerable.Range(0, 1000))
        {
            var storm = OfTallies(seed);
            Assert.True(KeepsTheGuarantee(storm), $"Seed {seed} changed the outputs.");
            crashes += storm.Crashes;
        }

        Assert.InRange(crashes, 3000, int.MaxValue);
    }

    [Fact]
    public void A_state_that_takes_several_records_is_never_restored_in_part() =>
        Assert.All(
            Enumerable.Range(0, 10), seed => Assert.True(KeepsTheGuarantee(OfTallies(seed, stateBytes: 900_000))));

    [Theory]
    [InlineData(nameof(Disorder.CommitBeforeSave))]
    [InlineData(nameof(Disorder.SaveBeforeOutputs))]
    public void The_simulation_fails_when_two_steps_are_reversed(string disorder)
    {
        // The outputs themselves must differ: a fault would only show that the disorder upset the bookkeeping.
        var storms = Enumerable.Range(0, 100).Select(seed => OfTallies(seed, disorder: Enum.Parse<Disorder>(disorder)));
        var failures = storms.Count(storm =>
        {
            try
            {
                return !KeepsTheGuarantee(storm);
            }
            catch (FaultException)
            {
                return false;
            }
        });

        TestContext.Current.TestOutputHelper?.WriteLine($"{failures} of 100 seeds lose records.");
        Assert.InRange(failures, 3, 100);
    }

    private static bool KeepsTheGuarantee(Storm storm) => storm.Rage().SetEquals(storm.Calm());

    private static Storm OfTallies(int seed, int stateBytes = 1500, Disorder disorder = Disorder.None)
    {
        // Some keys are rare enough to be evicted, and some messages hold several words.
        var random = new Random(seed);
        var messages = Enumerable.Range(0, 200).Select(_ => random.Next(2)).Select(part => (part, Message(part)));
        return new Storm(seed, [.. messages], () => shard => new Tallies(shard, stateBytes)) { Disorder = disorder };

        string Message(int partition) =>
            string.Join(' ', Enumerable.Range(0, random.Next(5) == 0 ? 3 : 1).Select(_ => Word(partition)).Distinct());

        string Word(int partition) => random.Next(20) == 0
            ? "rubbish"
            : $"{"abcde"[random.Next(random.Next(1, 6))]}{partition}={random.Next(256)}";
    }
}
