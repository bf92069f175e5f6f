using System.Text.Json;
using System.Text.RegularExpressions;
using SvStream.Telemetry;

namespace SvStream.Tests.Telemetry;

public sealed class LogsTests
{
    private const string Hostile = "A\n\e[2J\u009b\u202eB";

    [Fact]
    public void On_a_terminal_an_event_is_one_line_and_users_text_cannot_steer_the_cursor()
    {
        using var error = new StringWriter();
        using var log = Logs.Create(error, terminal: true);

        log.Warning("{Symbol} is odd", Hostile);

        var line = Regex.Replace(error.ToString(), @"\e\[\d+m", "").TrimEnd();
        Assert.EndsWith(@" warn  A\u000a\u001b[2J\u009b\u202eB is odd", line);
    }

    [Fact]
    public void Off_a_terminal_an_event_is_one_line_of_json_with_its_properties()
    {
        using var error = new StringWriter();
        using var log = Logs.Create(error, terminal: false);

        log.Debug("Not shown");
        log.Warning("{Symbol:l} is odd", Hostile);

        var line = Assert.Single(error.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries));
        var json = JsonElement.Parse(line);
        Assert.Equal(Hostile, json.GetProperty("Symbol").GetString());
        Assert.Equal($"{Hostile} is odd", json.GetProperty("@m").GetString());
        Assert.Equal("Warning", json.GetProperty("@l").GetString());
    }
}
