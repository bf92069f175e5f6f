namespace SvStream.Engine.Fitting;

/// <summary>Runs fits for the engine, which has no threads of its own. When and where never changes a result.</summary>
internal interface IFitRunner
{
    Task<T> Start<T>(Func<T> fit);
}

/// <summary>Runs each fit at once, on the caller's thread.</summary>
internal sealed class InlineFits : IFitRunner
{
    public static InlineFits Instance { get; } = new();

    public Task<T> Start<T>(Func<T> fit) => Task.FromResult(fit());
}
