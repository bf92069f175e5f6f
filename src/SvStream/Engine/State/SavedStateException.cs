namespace SvStream.Engine.State;

/// <summary>Saved state cannot be used: it is damaged, from a newer version, or made under other settings.</summary>
internal sealed class SavedStateException(string message, Exception? cause = null) : Exception(message, cause)
{
    public static SavedStateException Damaged(string how, Exception? cause = null) =>
        new($"the saved state is damaged: {how}", cause);
}
