using System.IO.Compression;
using System.Text;
using SvStream.Formats.Values;

namespace SvStream.Formats.Bytes;

/// <summary>
/// A file's text as UTF-8, whatever it is packed or encoded in. The first bytes decide, never the name.
/// </summary>
internal sealed class FileContent : IDisposable
{
    private const int StartLength = 1 << 16;

    private static readonly (byte[] Signature, string Name)[] Foreign =
    [
        ("PAR1"u8.ToArray(), "a Parquet file"), ("ARROW1"u8.ToArray(), "an Arrow file"), ("%PDF-"u8.ToArray(), "a PDF"),
        ("BZh9"u8.ToArray(), "packed with bzip2"), ([0xFD, .. "7zXZ"u8], "packed with xz"),
        ([0x28, 0xB5, 0x2F, 0xFD], "packed with zstd"), ([.. "7z"u8, 0xBC, 0xAF], "a 7z archive"),
        ("SQLite format"u8.ToArray(), "a SQLite database"), ("<!DOCTYPE"u8.ToArray(), "a web page"),
        ("<!doctype"u8.ToArray(), "a web page"), ("<html"u8.ToArray(), "a web page"), ("<?xml"u8.ToArray(), "XML"),
    ];

    private readonly RewindableStream _raw;
    private readonly List<IDisposable> _owned = [];
    private readonly Func<Stream> _unpack;
    private readonly Encoding? _encoding;
    private readonly int _markLength;

    public FileContent(RewindableStream raw, ReadSettings settings)
    {
        _raw = raw;
        _unpack = Unpacker(settings);
        var start = Peek(_unpack());
        if (Array.Find(Foreign, kind => start.AsSpan().StartsWith(kind.Signature)).Name is { } foreign)
        {
            throw new UsageException($"it is {foreign}; give CSV, JSON or .xlsx, plain or in gzip or zip");
        }

        (_encoding, _markLength) = TextEncoding.Detect(start, IsWorkbook ? Encoding.UTF8 : settings.Encoding);
        if (_encoding is not null)
        {
            var guessed = settings.Encoding is null && _encoding is not (UnicodeEncoding or UTF32Encoding);
            Notes.Add(guessed ? $"taken for {_encoding.WebName} (--encoding names another)" : _encoding.WebName);
        }

        Start = Peek(Open());
        if (Start.AsSpan().Count((byte)0) > Start.Length / 100 + 1)
        {
            throw new UsageException("it is not text; give CSV, JSON or .xlsx, plain or in gzip or zip");
        }
    }

    /// <summary>The first of the text.</summary>
    public byte[] Start { get; }

    /// <summary>How the text is packed and encoded, unless it is plain UTF-8.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Whether the text is a sheet's cells, parted by tabs.</summary>
    public bool IsWorkbook { get; private set; }

    /// <summary>
    /// The text from its start. An earlier stream must no longer be used, and none needs disposing of.
    /// </summary>
    public Stream Open()
    {
        var stream = _unpack();
        stream.ReadExactly(stackalloc byte[_markLength]);
        return _encoding is null
            ? stream
            : Own(Encoding.CreateTranscodingStream(stream, _encoding, Encoding.UTF8, true));
    }

    public void Dispose() => _owned.ForEach(owned => owned.Dispose());

    private static byte[] Peek(Stream stream, int length = StartLength)
    {
        var start = new byte[length];
        return start[..stream.ReadAtLeast(start, length, throwOnEndOfStream: false)];
    }

    private RewindableStream Rewound()
    {
        _raw.Rewind();
        return _raw;
    }

    private Func<Stream> Unpacker(ReadSettings settings)
    {
        switch (Peek(Rewound(), 4))
        {
            case [0x1F, 0x8B, ..]:
                Notes.Add("gzip");
                return () => Own(new GZipStream(Rewound(), CompressionMode.Decompress, leaveOpen: true));
            case [0xD0, 0xCF, 0x11, 0xE0]:
                return Sheet(settings.Sheet);
            case [(byte)'P', (byte)'K', 3 or 5, 4 or 6]:
                var archive = Own(new ZipArchive(_raw.Whole(), ZipArchiveMode.Read, leaveOpen: true));
                return archive.GetEntry("[Content_Types].xml") is null ? OnlyFile(archive) : Sheet(settings.Sheet);
            default:
                return Rewound;
        }
    }

    private Func<Stream> OnlyFile(ZipArchive archive)
    {
        // macOS adds hidden files of its own to an archive.
        var files = archive.Entries.Where(entry => entry.Name is [not '.', ..]).ToList();
        if (files is not [var file])
        {
            var names = string.Join(", ", files.Take(3).Select(entry => CellText.Quote(entry.FullName)));
            throw new UsageException($"the zip holds {files.Count} files, not one ({names}); unpack the one to read");
        }

        Notes.Add("zip");
        return () => Own(file.Open());
    }

    private Func<Stream> Sheet(string? name)
    {
        var text = Own(new Spool());
        Notes.Add($"sheet {CellText.Quote(Workbook.CopySheet(_raw.Whole(), name, text))}");
        IsWorkbook = true;
        return () =>
        {
            text.Stream.Position = 0;
            return text.Stream;
        };
    }

    private T Own<T>(T disposable)
        where T : IDisposable
    {
        _owned.Insert(0, disposable);
        return disposable;
    }
}
