using System.Collections.Concurrent;
using System.Net;
using Microsoft.Playwright;
using SvStream.Engine.Records;
using SvStream.Tests.Hosting;
using static Microsoft.Playwright.Assertions;

namespace SvStream.Tests.Web;

/// <summary>The dashboard in a real browser. A console error or a request to another host fails any test.</summary>
public sealed class DashboardTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncLifetime
{
    private readonly ConcurrentQueue<string> _faults = new();
    private ScriptedService _service = null!;
    private IPage? _page;
    private bool _serviceIsAway;

    private IPage Page => _page!;

    private ILocator Rows => Page.Locator(".symbols tbody tr");

    public async ValueTask InitializeAsync()
    {
        SetDefaultExpectTimeout((float)Eventually.Deadline.TotalMilliseconds);
        _service = await ScriptedService.StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await (_page?.CloseAsync() ?? Task.CompletedTask);
        await _service.DisposeAsync();
        Assert.Empty(_faults);
    }

    [Fact]
    public async Task The_overview_goes_from_empty_through_warming_to_live_figures_and_an_alert()
    {
        await OpenAsync();
        await Expect(Page.GetByText("Waiting for ticks")).ToBeVisibleAsync();

        await _service.EmitAsync(Samples.Estimate("ACME") with { Status = SymbolStatus.Warming, Model = null });
        await Expect(Rows).ToContainTextAsync("Warming");

        var spike = Samples.Firing("ACME", seq: 2);
        await _service.EmitAsync(Samples.Estimate("ACME", seq: 2, annualized: 0.875), spike);
        await Expect(Rows).ToContainTextAsync("87.5%");
        await Expect(Rows.Locator(".chip")).ToHaveTextAsync("spike");
        await Expect(Page).ToHaveTitleAsync("(1) Overview · StreamSv");

        await _service.EmitAsync(spike.Resolved());
        await Page.GetByRole(AriaRole.Link, new() { Name = "See all" }).ClickAsync();
        await Expect(Page.Locator(".halves li.resolved")).ToContainTextAsync("Wild");
    }

    [Theory]
    [InlineData("<img src=x onerror=alert(1)>")]
    [InlineData("BTC/USD")]
    [InlineData("..")]
    public async Task A_symbol_of_any_name_shows_as_text_and_has_a_working_page(string name)
    {
        await _service.EmitAsync([.. Bars(name, 200), Samples.Calibration(name), Samples.Firing(name, seq: 190)]);
        await OpenAsync();

        await Rows.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).ClickAsync();
        await Expect(Page.Locator(".headline h1")).ToHaveTextAsync(name);
        await Page.ReloadAsync();

        await Expect(Page.Locator(".headline h1")).ToHaveTextAsync(name);
        await Expect(Page.Locator(".chart canvas")).ToHaveCountAsync(3);
        await Expect(Page.Locator(".side")).ToContainTextAsync("persistence");
        await Expect(Page.Locator(".coverage")).ToContainTextAsync("2 seen, 2.0 expected");
        await Expect(Page.Locator("main img")).ToHaveCountAsync(0);
        await _service.EmitAsync(Samples.Estimate(name, seq: 201, annualized: 0.444));
        await Expect(Page.Locator(".legend").Nth(1)).ToContainTextAsync("44.4%");
    }

    [Fact]
    public async Task A_basket_shows_its_correlations_as_they_change()
    {
        await _service.EmitAsync(Samples.Covariance("a/b", correlation: 0.37), Samples.Covariance("a"));
        await OpenAsync();

        await Page.GetByRole(AriaRole.Link, new() { Name = "Baskets" }).ClickAsync();
        await Page.GetByRole(AriaRole.Link, new() { Name = "a/b" }).ClickAsync();
        await Expect(Page.Locator(".matrix tbody tr").Last).ToHaveTextAsync("<b>B0.371.00");
        await _service.EmitAsync(Samples.Covariance("a/b", seq: 2, correlation: -0.62));

        await Expect(Page.Locator(".matrix tbody tr").First).ToHaveTextAsync("A1.00−0.62");
    }

    [Fact]
    public async Task The_page_says_when_it_is_disconnected_and_comes_back_by_itself()
    {
        await _service.EmitAsync(Samples.Estimate("BEFORE"));
        await OpenAsync();
        await Expect(Rows).ToContainTextAsync("BEFORE");
        var samePort = ScriptedService.AnyPort with { Http = new(IPAddress.Loopback, _service.Address.Port) };

        _serviceIsAway = true;
        await _service.DisposeAsync();
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Disconnected");
        _service = await ScriptedService.StartAsync(samePort);
        await _service.EmitAsync(Samples.Estimate("AFTER"));

        await Expect(Rows).ToContainTextAsync("AFTER");
        await Expect(Page.GetByRole(AriaRole.Status)).ToHaveTextAsync("Live");
        await Expect(Page.GetByRole(AriaRole.Alert)).ToBeHiddenAsync();
    }

    [Fact]
    public async Task Ten_thousand_symbols_are_paged_sorted_searched_and_opened_by_keyboard()
    {
        await _service.EmitAsync(
            Enumerable.Range(0, 10_000).Select(i => Samples.Estimate($"S{i:0000}", 1, 0.1 + i / 1e4)));
        await OpenAsync();
        await Expect(Page.Locator(".pager")).ToContainTextAsync("1–50 of 10,000");

        await Page.GetByRole(AriaRole.Button, new() { Name = "Volatility" }).PressAsync("Enter");
        await Expect(Rows.First).ToContainTextAsync("S9999");
        await Page.GetByRole(AriaRole.Button, new() { Name = "Next" }).PressAsync("Enter");
        await Expect(Rows.First).ToContainTextAsync("S9949");
        await Page.Keyboard.TypeAsync("/s471");
        await Expect(Rows).ToHaveCountAsync(10);
        foreach (var key in new[] { "ArrowDown", "ArrowDown", "Enter" })
        {
            await Page.Keyboard.PressAsync(key);
        }

        await Expect(Page.Locator(".headline h1")).ToHaveTextAsync("S4718");
    }

    [Fact]
    public async Task On_a_phone_no_view_is_wider_than_the_screen_and_the_theme_is_remembered()
    {
        var name = new string('W', 128);
        await _service.EmitAsync([.. Bars(name, 50), Samples.Calibration(name), Samples.Firing(name)]);
        await _service.EmitAsync(Samples.Reject(), Samples.Covariance(name));
        await _service.DoAsync(link => link.Assign([0, 3]));
        await OpenAsync(new() { ViewportSize = new() { Width = 375, Height = 667 }, ColorScheme = ColorScheme.Light });

        foreach (var (route, text) in new[]
        {
            ("", "20.0%"), ("alerts", "Wild"), ("health", "<b>oops"), ("baskets", "Correlation"),
            ($"symbol/{name}", "Risk ahead"), ("symbol/X", "No estimate"),
        })
        {
            await Page.GotoAsync($"{_service.Address}#/{route}");
            await Expect(Page.Locator("main")).ToContainTextAsync(text);
            Assert.Equal((route, 375), (route, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth")));
        }

        await Expect(Page.Locator("#scope")).ToContainTextAsync("partitions 0, 3");
        await Page.Locator("#theme").ClickAsync();
        await Page.ReloadAsync();
        await Expect(Page.Locator("html")).ToHaveCSSAsync("color-scheme", "dark");
    }

    [Fact]
    public async Task Behind_a_token_a_browsers_login_opens_a_symbol_without_prices_or_times()
    {
        await _service.DisposeAsync();
        _service = await ScriptedService.StartAsync(ScriptedService.AnyPort with { Token = "s3cret" });
        await _service.EmitAsync(Bars("GBP", 3).Select(bar =>
            bar with { Time = null, Close = double.NaN, Annualized = double.NaN, Volatility = 0.7, Pit = double.NaN }));

        await OpenAsync(new() { HttpCredentials = new() { Username = "any", Password = "s3cret" } }, "#/symbol/GBP");

        await Expect(Page.Locator(".legend").Nth(1)).ToContainTextAsync("A bar0.700");
        await Expect(Page.Locator(".chart").First).ToBeHiddenAsync();
    }

    private static IEnumerable<Estimate> Bars(string symbol, int count) =>
        Enumerable.Range(1, count).Select(seq => Samples.Estimate(symbol, seq));

    private async Task OpenAsync(BrowserNewPageOptions? options = null, string route = "")
    {
        _page = await chromium.OpenAsync(options ?? new());
        Page.SetDefaultTimeout((float)Eventually.Deadline.TotalMilliseconds);
        Page.PageError += (_, error) => _faults.Enqueue(error);
        Page.Dialog += (_, dialog) => _faults.Enqueue($"A script ran: {dialog.Message}");
        Page.Console += (_, message) =>
        {
            // The browser itself reports each attempt to reach a service that is down.
            if (message.Type == "error" && !(_serviceIsAway && message.Text.Contains("net::ERR_")))
            {
                _faults.Enqueue(message.Text);
            }
        };
        var root = _service.Address;
        Page.Request += (_, request) =>
        {
            if (!root.IsBaseOf(new Uri(request.Url)))
            {
                _faults.Enqueue($"A request left the service: {request.Url}");
            }
        };
        await Page.GotoAsync($"{root}{route}");
    }
}
