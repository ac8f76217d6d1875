using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using Dmlc.Documents;
using Dmlc.Settings;
using Dmlc.Text;
using Dmlc.Writing;

namespace Dmlc.Formats.Markup;

/// <summary>A sentence a line, as a JSON object.</summary>
internal sealed class JsonFormatter(TokenFacts tokens, Trace trace) : SentenceFormatter(trace)
{
    private static readonly JsonWriterOptions Unescaped = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly string[] KindNames = [.. Enum.GetValues<MorphKind>().Select(kind => OptionNames.Of(kind))];

    protected override void Format(TextBlock block, Extent sentence)
    {
        var line = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(line, Unescaped);
        json.WriteStartObject();
        json.WriteStartArray("tokens");
        for (int token = sentence.Start; token < sentence.End; token++)
        {
            json.WriteStartObject();
            json.WriteString("word", block[block.Words[token]]);
            json.WriteString("tag", tokens.Utf8Tag(token));
            json.WriteBoolean("guessed", tokens.IsGuessed(token));
            if (tokens.ApprovedAnalysis(token) is not null)
                json.WriteBoolean("approved", true);
            if (tokens.Options.Probabilities)
                json.WriteNumber("probability", Math.Round(tokens.Probability(token), 4));
            if (tokens.Options.HasLemmas)
                json.WriteString("lemma", tokens.Lemma(token));
            if (tokens.Options.Glosses)
                WriteAnalyses(json, token);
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
        if (Place.Passage is { } passage)
            WriteContext(json, passage);
        json.WriteEndObject();
        json.Flush();
        Text.Add(line.WrittenSpan);
    }

    private static void WriteContext(Utf8JsonWriter json, Passage passage)
    {
        if (passage.Speaker is { } speaker)
            json.WriteString("speaker", speaker);
        if (passage.Time is { } time)
        {
            json.WriteNumber("startMs", time.Start);
            json.WriteNumber("endMs", time.End);
        }

        if (passage.Translations.Count == 0)
            return;
        json.WriteStartArray("translations");
        foreach (Translation translation in passage.Translations)
        {
            json.WriteStartObject();
            json.WriteString("language", translation.Language);
            json.WriteString("text", translation.Text);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteMorphemes(Utf8JsonWriter json, WordGloss? gloss)
    {
        json.WritePropertyName("morphemes"u8);
        json.WriteRawValue(gloss is null ? "[]"u8 : gloss.Json ??= ListOf(gloss.Morphs), skipInputValidation: true);
    }

    private static byte[] ListOf(WordMorph[] morphs)
    {
        var list = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(list, Unescaped);
        json.WriteStartArray();
        foreach (WordMorph morph in morphs)
        {
            json.WriteStartObject();
            json.WriteString("form"u8, morph.Form);
            json.WriteString("gloss"u8, morph.Gloss);
            json.WriteString("kind"u8, KindNames[(int)morph.Kind]);
            if (!morph.IsListed)
                json.WriteBoolean("unlisted"u8, true);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.Flush();
        return list.WrittenSpan.ToArray();
    }

    private void WriteAnalyses(Utf8JsonWriter json, int token)
    {
        TokenGloss chosen = tokens.Gloss(token);
        WriteMorphemes(json, chosen.Gloss);
        if (chosen.Gloss is not null && tokens.Options.Probabilities)
            json.WriteNumber("analysisProbability"u8, tokens.ProbabilityOf(token, chosen));
        if (tokens.Options.Keep is null)
            return;

        json.WriteStartArray("runnersUp"u8);
        foreach (TokenGloss other in chosen.RunnersUp ?? [])
        {
            json.WriteStartObject();
            json.WriteString("lemma"u8, other.Gloss!.Lemma);
            WriteMorphemes(json, other.Gloss);
            json.WriteNumber("share"u8, Math.Round(other.Probability, 4));
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
