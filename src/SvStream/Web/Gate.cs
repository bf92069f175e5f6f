using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Serilog;
using SvStream.Hosting;
using SvStream.Web.Routes;

namespace SvStream.Web;

/// <summary>What every request passes: the token, the check of the host's name, and the protective headers.</summary>
internal sealed class Gate(ServiceSettings settings, ILogger log)
{
    private readonly byte[]? _tokenHash = settings.Token is { } token ? Hash(token) : null;

    public async Task PassAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.CacheControl = "private, no-cache";
        headers.XContentTypeOptions = "nosniff";
        headers.ContentSecurityPolicy = "default-src 'self'; base-uri 'none'; form-action 'none'; object-src 'none'";
        var open = context.Request.Path.Value is "/healthz" or "/readyz";
        if (!open && !HasToken(context.Request))
        {
            // A browser asks its user for a Basic login, and then sends it with the event stream as well.
            headers.WWWAuthenticate = new(["Basic realm=\"svstream\"", "Bearer"]);
            await context.RefuseAsync(StatusCodes.Status401Unauthorized, "give the token as a bearer or as a password");
        }
        else if (!open && IsRebound(context.Request))
        {
            await context.RefuseAsync(StatusCodes.Status403Forbidden, "name this host in --public-url, or set a token");
        }
        else
        {
            try
            {
                await next(context);
            }
            catch (BadHttpRequestException error) when (!context.Response.HasStarted)
            {
                await context.RefuseAsync(error.StatusCode, error.Message);
            }
            catch (Exception error) when (error is not (OperationCanceledException or IOException))
            {
                log.Error(error, "The request for {Path:l} failed", context.Request.Path.Value);
                throw;
            }
        }
    }

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static string PasswordOf(string login)
    {
        var bytes = new byte[login.Length];
        return Convert.TryFromBase64String(login, bytes, out var length)
            ? Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2)[^1]
            : "";
    }

    private bool HasToken(HttpRequest request)
    {
        if (_tokenHash is null)
        {
            return true;
        }

        _ = AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header);
        var given = (header?.Scheme.ToLowerInvariant(), header?.Parameter) switch
        {
            ("bearer", { } bearer) => bearer,
            ("basic", { } login) => PasswordOf(login),
            _ => "",
        };
        return CryptographicOperations.FixedTimeEquals(Hash(given), _tokenHash);
    }

    /// <summary>
    /// Any web page can point a name of its own at 127.0.0.1, and so read a service that relies on loopback alone.
    /// Scrapers reach loopback under many names, such as a container's name for its host, so /metrics is exempt.
    /// </summary>
    private bool IsRebound(HttpRequest request)
    {
        var host = request.Host.Host;
        return _tokenHash is null
            && IPAddress.IsLoopback(settings.Http.Address)
            && request.Path != "/metrics"
            && !IPAddress.TryParse(host, out _)
            && !host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            && !host.Equals(settings.PublicUrl?.IdnHost, StringComparison.OrdinalIgnoreCase);
    }
}
