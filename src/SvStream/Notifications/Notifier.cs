using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using Prometheus;
using Serilog;
using Serilog.Events;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Hosting;
using SvStream.Telemetry;

namespace SvStream.Notifications;

/// <summary>Fans the alerts that people should hear of out to the log, Alertmanager and the webhooks.</summary>
internal sealed class Notifier : IAsyncDisposable
{
    private readonly Subject<Notice> _notices = new();
    private readonly CompositeDisposable _subscriptions = [];
    private readonly List<Courier> _couriers = [];

    public Notifier(
        ServiceSettings settings, Func<string, Uri> pageOf, Vitals vitals, IMetricFactory metrics, ILogger log)
    {
        Episodes = new Episodes(vitals, _notices);
        _subscriptions.Add(_notices.Subscribe(notice => Log(notice.Alert, log)));
        _subscriptions.Add(Observable.Interval(Episodes.Settling / 3)
            .Subscribe(_ => Episodes.Release(Episodes.Settling)));
        Receiver[] receivers =
        [
            .. settings.Alertmanagers.Select(address => Alertmanager.At(address, pageOf)),
            .. settings.Webhooks.Select(address => Webhook.At(address, settings.WebhookFormat, pageOf)),
        ];
        foreach (var receiver in receivers)
        {
            var courier = new Courier(receiver, settings.Delivery, metrics, log);
            _couriers.Add(courier);
            _subscriptions.Add(_notices
                .Where(notice => receiver.Forgets || !notice.Repeat)
                .Subscribe(notice => courier.Send(notice.Alert)));
            if (receiver.Forgets)
            {
                // Reminders would only pile up behind a receiver that is down.
                _subscriptions.Add(Observable.Interval(settings.Delivery.Reminder)
                    .Where(_ => courier.IsIdle)
                    .Subscribe(_ => Episodes.ForEachFiring(courier.Send)));
            }
        }
    }

    public Episodes Episodes { get; }

    public async ValueTask DisposeAsync()
    {
        _subscriptions.Dispose();
        await Task.WhenAll(_couriers.Select(courier => courier.DisposeAsync().AsTask()));
    }

    private static void Log(Alert alert, ILogger log) => log
        .ForContext("AlertId", alert.Id)
        .ForContext("Symbol", alert.Symbol)
        .Write(
            alert.State == AlertState.Firing ? LogEventLevel.Warning : LogEventLevel.Information,
            "Alert {Kind:l} {State:l}: {Detail:l}",
            RecordNames.Of(alert.Kind),
            RecordNames.Of(alert.State),
            alert.Message);
}
