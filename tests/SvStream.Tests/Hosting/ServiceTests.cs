using System.Net;
using Serilog.Core;
using SvStream.Hosting;

namespace SvStream.Tests.Hosting;

public sealed class ServiceTests
{
    private static readonly ServiceSettings AnyPort = ScriptedService.AnyPort;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_stop_waits_for_the_loop_to_drain()
    {
        using var stop = new CancellationTokenSource();
        var drained = false;

        await Service.RunAsync(AnyPort, Logger.None, Loop, stop.Token);

        Assert.True(drained);

        void Loop(ServiceLink link, CancellationToken token)
        {
            stop.Cancel();
            token.WaitHandle.WaitOne();
            drained = true;
            token.ThrowIfCancellationRequested();
        }
    }

    [Fact]
    public async Task A_loop_that_fails_ends_the_service_with_a_fault()
    {
        var fault = await Assert.ThrowsAsync<FaultException>(
            () => Service.RunAsync(AnyPort, Logger.None, (_, _) => throw new IOException("no disk"), Token));

        Assert.Contains("no disk", fault.Message);
    }

    [Fact]
    public async Task A_taken_port_is_a_fault_that_names_it()
    {
        await using var first = await Service.StartAsync(AnyPort, Logger.None, (_, stop) => stop.WaitHandle.WaitOne());
        var taken = new ServiceSettings { Http = new(IPAddress.Loopback, first.Address.Port) };

        var fault = await Assert.ThrowsAsync<FaultException>(
            () => Service.RunAsync(taken, Logger.None, (_, _) => { }, Token));

        Assert.Contains($"127.0.0.1:{first.Address.Port}: address already in use", fault.Message);
    }
}
