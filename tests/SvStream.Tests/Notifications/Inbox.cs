using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using SvStream.Tests.Hosting;

namespace SvStream.Tests.Notifications;

internal sealed record Post(string Path, string? Authorization, JsonElement Body);

/// <summary>A receiver on loopback that keeps the posts that it accepts.</summary>
internal sealed class Inbox : IAsyncDisposable
{
    private readonly ConcurrentQueue<Post> _posts = new();
    private WebApplication _server = null!;
    private int _requests;

    public Uri Address => new(_server.Urls.Single());

    public IReadOnlyList<Post> Posts => [.. _posts];

    /// <param name="answer">The status for each request, counted from 1; 0 never answers.</param>
    public static async Task<Inbox> StartAsync(Func<int, int>? answer = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        var inbox = new Inbox { _server = builder.Build() };
        inbox._server.Run(context => inbox.TakeAsync(context, answer ?? (_ => 200)));
        await inbox._server.StartAsync();
        return inbox;
    }

    public async Task<IReadOnlyList<Post>> WaitForAsync(int count)
    {
        await Eventually.Holds(() => _posts.Count >= count);
        return Posts;
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private async Task TakeAsync(HttpContext context, Func<int, int> answer)
    {
        var body = await context.Request.ReadFromJsonAsync<JsonElement>();
        var status = answer(Interlocked.Increment(ref _requests));
        if (status == 0)
        {
            await Task.Delay(Timeout.Infinite, context.RequestAborted);
        }

        if (status == 200)
        {
            _posts.Enqueue(new Post(context.Request.Path, context.Request.Headers.Authorization, body));
        }

        context.Response.StatusCode = status;
    }
}
