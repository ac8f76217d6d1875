using Dmlc.ModelFiles;
using Dmlc.Tagging;
using Dmlc.Tagging.Output;
using Google.Protobuf;

namespace Dmlc.Protocol;

/// <summary>A model and the options for tagging with it on the wire.</summary>
internal static class TaggingCodec
{
    public static TaggerSetup Encode(Model model, ReadOptions reading, OutputOptions output)
    {
        using var file = new MemoryStream();
        ModelFile.Write(model, file);
        var setup = new TaggerSetup
        {
            Model = UnsafeByteOperations.UnsafeWrap(file.GetBuffer().AsMemory(0, (int)file.Length)),
            Reading = TextCodec.Encode(reading),
            Probabilities = output.Probabilities,
            MarkGuessed = output.MarkGuessed,
            Lemmas = output.Lemmas,
            Offsets = output.Offsets,
            ShowsForm = output.Stream.ShowsForm,
            ListsAll = output.Stream.ListsAll,
            MarksAmbiguous = output.Stream.MarksAmbiguous,
        };
        if (output.Format is { } format)
            setup.OutputFormat = (int)format;
        if (output.Stream.LeastKept is { } least)
            setup.LeastKept = least;
        return setup;
    }

    public static (Model Model, ReadOptions Reading, OutputOptions Output) Decode(TaggerSetup setup)
    {
        ReadOptions reading = TextCodec.Decode(setup.Reading);
        var output = new OutputOptions
        {
            Format = setup.HasOutputFormat ? (OutputFormat)setup.OutputFormat : null,
            Probabilities = setup.Probabilities,
            MarkGuessed = setup.MarkGuessed,
            Lemmas = setup.Lemmas,
            Offsets = setup.Offsets,
            Column = reading.Column,
            Stream = new StreamOptions(setup.ShowsForm, setup.ListsAll, setup.MarksAmbiguous)
            {
                LeastKept = setup.HasLeastKept ? setup.LeastKept : null,
            },
        };
        return (ModelFile.Read("the model", new MemoryStream(setup.Model.ToByteArray())), reading, output);
    }
}
