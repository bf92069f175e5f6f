using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SvStream.Tests.Hosting;

/// <summary>Waits for a condition, with a deadline that a loaded machine also meets.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(90);

    public static Task Holds(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        Holds(() => Task.FromResult(condition()), what);

    public static async Task Holds(
        Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(clock.Elapsed < Deadline, $"This never came to hold: {what}");
            await Task.Delay(50, TestContext.Current.CancellationToken);
        }
    }
}
