using System.Buffers.Binary;
using System.Globalization;
using System.IO.Hashing;
using System.Text;
using SvStream.Kafka.Protocol;

namespace SvStream.Tests.Kafka.Protocol.Simulation;

/// <summary>
/// Machines whose every output is a hash of the key's whole state, so that one message lost or applied twice, or one
/// byte restored wrongly, changes all that follows. A message is words: <c>key=value</c>, or rubbish.
/// </summary>
internal sealed class Tallies(Shard shard, int stateBytes = 1500, int room = int.MaxValue) : IKeyedMachines
{
    public Dictionary<string, byte[]> States { get; } = [];

    public TimeSpan QuietTime { get; private set; }

    public bool HasRoom => States.Count < room;

    public void Apply(in Delivery delivery)
    {
        foreach (var word in Encoding.UTF8.GetString(delivery.Value).Split(' '))
        {
            if (word.Split('=') is not [var key, var value])
            {
                Send(null, $"rubbish in {delivery.Source} at {delivery.Offset}");
            }
            else if (shard.Admit(key) != Admission.Skip)
            {
                Count(key, byte.Parse(value, CultureInfo.InvariantCulture));
            }
        }
    }

    public void TimePassed(TimeSpan elapsed) => QuietTime += elapsed;

    public bool Holds(string key) => States.ContainsKey(key);

    public byte[] Save(string key) => [.. States[key]];

    public void Restore(string key, byte[] state)
    {
        Check(key, state);
        States.Add(key, state);
    }

    public void Check(string key, byte[] state)
    {
        if (state.Length != stateBytes)
        {
            throw new SvStream.Engine.State.SavedStateException("it was saved under other settings");
        }
    }

    public void Remove(string key) => States.Remove(key);

    public void Dispose() => States.Clear();

    private void Count(string key, byte value)
    {
        if (!Holds(key) && !HasRoom)
        {
            Send(key, $"{key} refused");
            return;
        }

        if (!States.TryGetValue(key, out var state))
        {
            state = States[key] = new byte[stateBytes];
            state.AsSpan(stateBytes / 3).Fill(1);
        }

        var count = BinaryPrimitives.ReadInt32LittleEndian(state) + 1;
        BinaryPrimitives.WriteInt32LittleEndian(state, count);
        state[4 + (count * 37 % (stateBytes - 4))] = value;
        Send(key, $"{key} {count} {XxHash3.HashToUInt64(state):x}");
    }

    private void Send(string? key, string text) => shard.Send("out", key, Encoding.UTF8.GetBytes(text));
}
