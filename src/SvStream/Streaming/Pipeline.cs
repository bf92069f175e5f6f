using System.Reactive.Linq;
using SvStream.Engine;
using SvStream.Engine.Records;

namespace SvStream.Streaming;

/// <summary>The engine as an Rx operator.</summary>
/// <remarks>
/// It is synchronous: a slow sink slows the source, and nothing queues. All lasting state is in the market.
/// </remarks>
internal static class Pipeline
{
    /// <summary>
    /// Runs inputs through a market made for each subscription. The source's end closes the last bars.
    /// </summary>
    public static IObservable<Output> Through(this IObservable<Input> source, Func<Action<Output>, Market> open) =>
        Observable.Create<Output>(sink =>
        {
            var market = open(sink.OnNext);
            return source.Subscribe(new Feed(market, sink));
        });

    private sealed class Feed(Market market, IObserver<Output> sink) : IObserver<Input>
    {
        public void OnNext(Input value) => market.Accept(value);

        public void OnError(Exception error) => sink.OnError(error);

        public void OnCompleted()
        {
            market.Finish();
            sink.OnCompleted();
        }
    }
}
