using Dmlc.Input.Packing;

namespace Dmlc.Input;

/// <summary>Files that people will try and that Dmlc does not read, each with the way out.</summary>
internal static class UnreadFormats
{
    /// <summary>What is wrong with a binary file that starts so, or null.</summary>
    public static string? OfBinary(ReadOnlySpan<byte> head) =>
        head switch
        {
            _ when head.StartsWith("%PDF-"u8) =>
                "this is a PDF, which Dmlc does not read. Save it as text, or use pdftotext.",
            [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                "this is an old Word or Excel file, or one with a password. Save it as .docx or .xlsx.",
            [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => "this is a 7-Zip archive. Unpack it first.",
            _ when head.StartsWith("Rar!\u001A"u8) => "this is a RAR archive. Unpack it first.",
            [0x04, 0x22, 0x4D, 0x18, ..] => "this is an LZ4 file. Unpack it first.",
            _ when head.StartsWith("SQLite format 3\0"u8) => "this is an SQLite database. Export its table as CSV.",
            _ when head.StartsWith("PAR1\u0015"u8) => "this is a Parquet table. Export it as CSV or JSON Lines.",
            _ when head.StartsWith("DMLCMODL"u8) => "this is a model. Name a text or a dictionary here.",
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] or [0xFF, 0xD8, 0xFF, ..] =>
                "this is a picture. Leave it out, or have its text recognised first.",
            _ when IsRecording(head) => "this is a recording. Leave it out, and give its transcription.",
            _ => null,
        };

    /// <summary>What is wrong with a text file that starts so, or null.</summary>
    public static string? OfText(ReadOnlySpan<byte> head)
    {
        head = head.TrimStart(" \t\r\n"u8);
        return head switch
        {
            _ when head.StartsWith("{\\rtf"u8) =>
                "this is an RTF document, which Dmlc does not read. Save it as .docx or text.",
            _ when head.StartsWith("File type = \"ooTextFile"u8) =>
                "this is a Praat TextGrid. Import it into ELAN, and give the .eaf file.",
            [(byte)'\\' or (byte)'%', ..] when head.IndexOf("\\documentclass"u8) >= 0 =>
                "this is LaTeX, which Dmlc does not read. Convert it to text, as with pandoc.",
            _ when IsWholeJson(head) =>
                "this is one JSON value, and Dmlc reads JSON Lines. Put each record on a line, as jq -c '.[]' does.",
            _ => null,
        };
    }

    /// <summary>What is wrong with XML that has this root, as a text or as a dictionary; or null.</summary>
    public static string? OfXml(string? root) =>
        root switch
        {
            "languageproject" => ZipPackage.FieldWorksProject,
            "mediawiki" => "this is a MediaWiki dump, which is full of wiki markup. "
                + "Give the output of WikiExtractor or Wiktextract.",
            _ => null,
        };

    private static bool IsRecording(ReadOnlySpan<byte> head) =>
        head
            is [(byte)'I', (byte)'D', (byte)'3', < 5, ..]
                or [0, 0, 0, _, (byte)'f', (byte)'t', (byte)'y', (byte)'p', ..]
        || (head.StartsWith("RIFF"u8) && head.Length > 12 && head[8..].StartsWith("WAVE"u8));

    private static bool IsWholeJson(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> inside = head.IsEmpty ? [] : head[1..].TrimStart(" \t\r\n"u8);
        bool isListOfRecords =
            head is [(byte)'[', ..]
            && inside is [(byte)'{', .. var record]
            && record.TrimStart(" \t\r\n"u8) is [(byte)'"', ..];
        bool isIndentedRecord =
            head is [(byte)'{', (byte)'\r' or (byte)'\n', ..] && inside is [(byte)'"', > (byte)' ', ..];
        bool isListOfTexts =
            head is [(byte)'[', (byte)'\r' or (byte)'\n', ..] && inside is [(byte)'"', > (byte)' ', ..];
        return isListOfTexts || isListOfRecords || isIndentedRecord;
    }
}
