using SvStream.Commands;

return await CommandLine.RunAsync(args, Terminal.OfProcess());
