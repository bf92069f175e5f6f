using System.Net;
using Confluent.Kafka;
using SvStream.Tests.Commands;

namespace SvStream.Tests.Kafka.Client;

public sealed class FaultTests : IDisposable
{
    private const string Password = "correct-horse-battery";

    private readonly Cluster _cluster = new(mustBeMock: true);
    private readonly Session _session = new(symbols: 4, bars: 100);

    [Fact]
    public async Task The_service_waits_for_a_broker_and_a_topic_and_then_for_a_full_queue()
    {
        _cluster.Mock.GoDown();
        _cluster.Mock.SetError(_cluster.Topic("alerts"), ErrorCode.UnknownTopicOrPart);
        using var serve = new ServeProcess(_cluster, [.. Session.Flags, "-X", "queue.buffering.max.messages=3"]);
        await serve.UntilLogged("Waiting for the brokers");
        Assert.Equal(HttpStatusCode.OK, serve.Get("healthz").Status);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, serve.Get("readyz").Status);

        _cluster.Mock.ComeUp();
        await serve.Until(() => serve.Get("readyz").Body.Contains(_cluster.Topic("alerts"), StringComparison.Ordinal));

        _session.Send(_cluster, ..);
        _cluster.Flush();
        _cluster.Mock.RefuseRecords(ErrorCode.NotEnoughReplicas, ErrorCode.RequestTimedOut);
        _cluster.Mock.SetError(_cluster.Topic("alerts"), ErrorCode.NoError);
        await _session.AssertServedAsReplayed(_cluster, serve);
    }

    [Fact]
    public async Task A_record_that_the_brokers_refuse_ends_the_run_and_is_written_by_the_next()
    {
        _session.Send(_cluster, ..);
        _cluster.Flush();
        _cluster.Mock.RefuseRecords(ErrorCode.TopicAuthorizationFailed);
        using var refused = new ServeProcess(_cluster, Session.Flags);
        await refused.Exits(1);
        Assert.Contains("could not be written to the topic", refused.Log, StringComparison.Ordinal);

        using var next = new ServeProcess(_cluster, Session.Flags);
        await _session.AssertServedAsReplayed(_cluster, next);
    }

    [Fact]
    public async Task A_refused_login_is_one_error_that_keeps_the_password_secret()
    {
        // The mock knows no SASL, so it refuses every login.
        string[] login = ["security.protocol=sasl_plaintext", "sasl.mechanism=PLAIN", "sasl.username=me"];
        using var serve = new ServeProcess(
            _cluster,
            new Dictionary<string, string> { ["SVSTREAM_KAFKA_SASL_PASSWORD"] = Password },
            [.. login.SelectMany(setting => new[] { "-X", setting }), "-X", "debug=conf,security"]);

        await serve.Exits(1);

        Assert.Contains("refused the login", serve.Log, StringComparison.Ordinal);
        Assert.DoesNotContain(Password, serve.Log, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_stop_while_waiting_for_the_brokers_is_clean()
    {
        _cluster.Mock.GoDown();
        using var serve = new ServeProcess(_cluster);
        await serve.UntilLogged("Waiting for the brokers");

        await serve.Stop();
    }

    [Theory]
    [InlineData("sasl.pasword=" + Password, "did you mean sasl.password?")]
    [InlineData("enable.auto.commit=true", "could lose records")]
    [InlineData("group.id=other", "use --group")]
    [InlineData("session.timeout.ms=soon", "session.timeout.ms")]
    [InlineData(Password, "expected name=value")]
    public void A_wrong_client_setting_is_one_line_without_secrets(string setting, string expected)
    {
        var outcome =
            Cli.Run(["serve", .. _cluster.Flags, "--group", _cluster.Group, "--http", "127.0.0.1:0", "-X", setting]);

        outcome.Refused(expected);
        Assert.DoesNotContain(Password, outcome.Error, StringComparison.Ordinal);
    }

    public void Dispose() => _cluster.Dispose();
}
