using System.Text;

namespace SvStream.Demo;

/// <summary>Keeps some lines at the foot of a screen. Whole lines written here scroll by above them.</summary>
internal sealed class Footer(TextWriter screen) : TextWriter
{
    // The footer is drawn without wrapping, so that it takes as many rows as it has lines.
    private const string WrapOff = "\e[?7l";
    private const string WrapOn = "\e[?7h";

    private readonly Lock _gate = new();
    private string _shown = "";

    public override Encoding Encoding => screen.Encoding;

    public void Show(string lines) => Redraw("", lines);

    public override void Write(string? value) => Redraw(value, null);

    public override void Write(char value) => Write(value.ToString());

    private void Redraw(string? above, string? footer)
    {
        lock (_gate)
        {
            var rows = _shown.AsSpan().Count('\n');
            _shown = footer ?? _shown;
            screen.Write($"{(rows > 0 ? $"\r\e[{rows}A\e[J" : "")}{above}{WrapOff}{_shown}{WrapOn}");
            screen.Flush();
        }
    }
}
