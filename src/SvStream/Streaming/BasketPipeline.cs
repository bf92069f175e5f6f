using System.Reactive.Linq;
using SvStream.Engine;
using SvStream.Engine.Baskets;
using SvStream.Engine.Records;

namespace SvStream.Streaming;

/// <summary>Baskets as an Rx operator, for a source that holds all their members.</summary>
internal static class BasketPipeline
{
    /// <summary>Runs inputs through a market, and its records through baskets, which add their own.</summary>
    public static IObservable<Output> Through(
        this IObservable<Input> source, Func<Action<Output>, Market> market, Func<Action<Output>, BasketSet> open) =>
        Observable.Create<Output>(sink =>
        {
            var baskets = open(sink.OnNext);
            var inputs = baskets.NeedsInputs ? source.Do(input => baskets.Note(input)) : source;
            return inputs.Through(market).Subscribe(baskets.Accept, sink.OnError, () =>
            {
                baskets.Finish();
                sink.OnCompleted();
            });
        });
}
