using System.Diagnostics;
using SvStream.Formats.Bytes;
using SvStream.Formats.Json;
using SvStream.Formats.Layouts;
using SvStream.Formats.Tables;

namespace SvStream.Formats.Surveys;

/// <summary>Reads as much of a file as it takes to understand it: its packing, its form, and then its values.</summary>
internal static class FirstReading
{
    /// <summary>How long a slow pipe may stay ambiguous before that is reported.</summary>
    private static readonly TimeSpan LongestDoubt = TimeSpan.FromSeconds(5);

    /// <summary>A slow pipe is studied again with each line, until it has shown enough.</summary>
    public static (FileContent, FileForm, Survey) Study(RewindableStream raw, ReadSettings settings)
    {
        Stopwatch? doubt = null;
        for (var attempt = 1; ; attempt++)
        {
            raw.Gather();
            doubt ??= Stopwatch.StartNew();
            FileContent? content = null;
            try
            {
                content = new FileContent(raw, settings);
                var form = JsonFile.Recognise(content, settings) ?? TableRows.Recognise(content, settings);
                var survey = new Survey(form, settings);
                if (!raw.IsLive || IsEnoughOfAPipe(survey))
                {
                    return survey.Rows > 0 ? (content, form, survey) : throw new UsageException(survey.WhyEmpty);
                }
            }
            catch (UsageException) when (raw.IsLive && (attempt < 3 || doubt.Elapsed < LongestDoubt))
            {
                // The next lines may settle it.
            }

            content?.Dispose();
        }
    }

    /// <summary>
    /// To take a pipe for newest first is to wait for its end, so that needs more than a few late ticks.
    /// </summary>
    private static bool IsEnoughOfAPipe(Survey survey) => survey.HasTimes
        ? survey.Times.Forward > survey.Times.Backward || survey.Times.Forward + survey.Times.Backward >= 20
        : survey.Rows >= 2;
}
