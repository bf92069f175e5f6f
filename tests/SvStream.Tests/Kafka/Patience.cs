using System.Diagnostics;

namespace SvStream.Tests.Kafka;

internal static class Patience
{
    /// <summary>Far longer than anything takes, even on a machine that is busy with other work.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    /// <summary>Waits for a condition, which runs on a thread of its own, as the Kafka client's calls block.</summary>
    public static async Task Until(Func<bool> condition, Func<string>? report = null)
    {
        var cancellation = TestContext.Current.CancellationToken;
        for (var clock = Stopwatch.StartNew(); !await OffThread(condition);)
        {
            Assert.True(clock.Elapsed < Limit, $"Waited in vain. {report?.Invoke()}");
            await Task.Delay(
                TimeSpan.FromMilliseconds(Math.Clamp(clock.ElapsedMilliseconds / 10, 20, 500)), cancellation);
        }
    }

    public static Task Sleep(double seconds) =>
        Task.Delay(TimeSpan.FromSeconds(seconds), TestContext.Current.CancellationToken);

    private static Task<bool> OffThread(Func<bool> condition) =>
        Task.Factory.StartNew(
            condition, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
