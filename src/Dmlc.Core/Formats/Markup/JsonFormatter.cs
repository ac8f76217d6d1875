using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using Dmlc.Text;
using Dmlc.Writing;

namespace Dmlc.Formats.Markup;

/// <summary>A sentence a line, as a JSON object.</summary>
internal sealed class JsonFormatter(TokenFacts tokens, Trace trace) : SentenceFormatter(trace)
{
    protected override void Format(TextBlock block, Extent sentence)
    {
        var line = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(
            line,
            new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
        );
        json.WriteStartObject();
        json.WriteStartArray("tokens");
        for (int token = sentence.Start; token < sentence.End; token++)
        {
            json.WriteStartObject();
            json.WriteString("word", block[block.Words[token]]);
            json.WriteString("tag", tokens.Utf8Tag(token));
            json.WriteBoolean("guessed", tokens.IsGuessed(token));
            if (tokens.Options.Probabilities)
                json.WriteNumber("probability", Math.Round(tokens.Probability(token), 4));
            if (tokens.Options.Lemmas)
                json.WriteString("lemma", tokens.Lemma(token));
            if (tokens.Options.Offsets)
            {
                (long start, long end) = RangeOf(block, token);
                json.WriteNumber("start", start);
                json.WriteNumber("end", end);
            }
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteString("id", Place.Id);
        json.WriteString("document", Place.Document);
        json.WriteNumber("paragraph", Place.Paragraph);
        if (Place.Line > 0)
            json.WriteNumber("line", Place.Line);
        if (Place.Label.Length > 0)
            json.WriteString("label", Place.Label);
        json.WriteEndObject();
        json.Flush();
        Text.Add(line.WrittenSpan);
    }
}
