namespace SvStream.Kafka.Protocol;

/// <summary>An input topic, and what is made of it.</summary>
/// <param name="Name">Names its state in the state topic, whatever the topic is called.</param>
/// <param name="Topic">The topic.</param>
/// <param name="Open">Makes the machines of one partition.</param>
internal sealed record Feed(string Name, string Topic, Func<Shard, IKeyedMachines> Open);

/// <summary>The deterministic state machines of one partition, one for each key, such as a symbol.</summary>
/// <remarks>
/// They send their outputs through <see cref="Shard.Send"/>, before the call that caused them returns.
/// </remarks>
internal interface IKeyedMachines : IDisposable
{
    /// <summary>Whether another key may come into memory.</summary>
    bool HasRoom { get; }

    /// <summary>
    /// Applies a message, asking <see cref="Shard.Admit"/> before each part of it that concerns a key.
    /// </summary>
    void Apply(in Delivery delivery);

    /// <summary>
    /// Says that this much wall time went by, and that every message sent within it has been applied.
    /// </summary>
    void TimePassed(TimeSpan elapsed);

    bool Holds(string key);

    /// <summary>The key's whole state. Saves are cheap if most bytes stay where they were.</summary>
    byte[] Save(string key);

    /// <exception cref="Engine.State.SavedStateException">The state cannot be used.</exception>
    void Restore(string key, byte[] state);

    /// <summary>Throws as <see cref="Restore"/> would, and changes nothing.</summary>
    void Check(string key, byte[] state);

    void Remove(string key);
}
