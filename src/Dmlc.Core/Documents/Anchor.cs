namespace Dmlc.Documents;

/// <summary>Where a passage or a token stands in its file.</summary>
/// <param name="Line">The line or row, from 1. It is 0 where the file has none, as a Word document does.</param>
/// <param name="Column">The place in that line, from 1; or 0 where the line says enough.</param>
/// <param name="Id">The file's own key for it, such as the id of an ELAN annotation. It may be empty.</param>
internal readonly record struct Anchor(long Line, int Column = 0, string Id = "");
