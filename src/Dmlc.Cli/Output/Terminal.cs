using System.Text;

namespace Dmlc.Cli.Output;

/// <summary>Standard error, for progress and messages. Whatever a line quotes, it cannot drive the terminal.</summary>
internal static class Terminal
{
    private static readonly Stream Error = Console.OpenStandardError();

    /// <summary>While a progress bar is shown, lines go through it.</summary>
    public static Action<string>? Redirect { get; set; }

    public static void Line(string text)
    {
        text = InputException.Printable(text);
        if (Redirect is { } redirect)
            redirect(text);
        else
            Error.Write(Encoding.UTF8.GetBytes(text + Environment.NewLine));
    }
}
