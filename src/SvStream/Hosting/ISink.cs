using SvStream.Engine.Records;

namespace SvStream.Hosting;

/// <summary>A reader of the engine's outputs. It is called on the tick thread, so it never waits.</summary>
internal interface ISink
{
    void Accept(Output output);

    /// <summary>Takes up a record that was published before a restart, or by the symbol's former owner.</summary>
    void Restore(Output output)
    {
    }

    /// <summary>Drops what is kept for a symbol that has left this instance.</summary>
    void Forget(string symbol)
    {
    }

    /// <summary>Drops what is kept for a basket that has left this instance.</summary>
    void ForgetBasket(string basket)
    {
    }
}
