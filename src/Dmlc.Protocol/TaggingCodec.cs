using Dmlc.Documents;
using Dmlc.ModelFiles;
using Dmlc.Settings;
using Dmlc.Tagging;
using Dmlc.Text;
using Google.Protobuf;

namespace Dmlc.Protocol;

/// <summary>A model, the options for tagging with it, and the text to tag, on the wire.</summary>
internal static class TaggingCodec
{
    public static TaggerSetup Encode(TextTagging tagging)
    {
        using var file = new MemoryStream();
        ModelFile.Write(tagging.Model, file);
        return new TaggerSetup
        {
            Model = UnsafeByteOperations.UnsafeWrap(file.GetBuffer().AsMemory(0, (int)file.Length)),
            Options = { TextCodec.EncodeOptions(tagging.Reading, tagging.Output) },
        };
    }

    public static TextTagging Decode(TaggerSetup setup)
    {
        Model model = ModelFile.Read("the model", new MemoryStream(setup.Model.ToByteArray()));
        if (setup.Reading is not null)
            return TextTagging.Of(model, Release030.ReadingOf(setup.Reading), Release030.OutputOf(setup));
        GivenOptions given = TextCodec.DecodeOptions(setup.Options, typeof(ReadOptions), typeof(OutputOptions));
        return TextTagging.Of(
            model,
            OptionTable.Fill(new ReadOptions(), given),
            OptionTable.Fill(new OutputOptions(), given)
        );
    }

    public static Block Encode(TextBlock block)
    {
        (long line, long column) = block.Locate(0);
        return new Block
        {
            Line = line,
            Column = column,
            Text = ByteString.CopyFrom(block.Text),
            Passages = { block.Passages.Select(Encode) },
        };
    }

    public static void Decode(Block block, string file, TextBlock into)
    {
        into.Load(file, block.Line, block.Column, block.Text.Span);
        into.Passages.AddRange(block.Passages.Select(Decode));
    }

    private static PassageFacts Encode(Passage passage) =>
        new()
        {
            Line = passage.Anchor.Line,
            Document = passage.Document,
            Label = passage.Label,
            ContinuesParagraph = passage.ContinuesParagraph,
            Tokens = { passage.IsTokenized ? passage.Tokens.Select(token => token.Text) : [] },
            Translations = { passage.Translations.Select(translation => translation.Text) },
            Languages = { passage.Translations.Select(translation => translation.Language) },
            Speaker = passage.Speaker ?? "",
            Time = { passage.Time is { } time ? [time.Start, time.End] : [] },
        };

    /// <summary>Its text is in the block.</summary>
    private static Passage Decode(PassageFacts facts)
    {
        var anchor = new Anchor(facts.Line);
        Token[] tokens = [.. facts.Tokens.Select(text => new Token(text, anchor))];
        Passage passage = tokens.Length > 0 ? Passage.OfTokens(tokens, anchor) : new Passage("", anchor);
        return passage with
        {
            Document = facts.Document,
            Label = facts.Label,
            ContinuesParagraph = facts.ContinuesParagraph,
            Translations = [.. facts.Languages.Zip(facts.Translations, (name, text) => new Translation(name, text))],
            Speaker = facts.Speaker.Length > 0 ? facts.Speaker : null,
            Time = facts.Time is [var start, var end] ? new SpokenTime(start, end) : null,
        };
    }
}
