using Dmlc.ModelFiles;
using Dmlc.Storage;
using Dmlc.Tagging;

namespace Dmlc.Tests.Files;

public class ModelFileTests : InFolder
{
    /// <summary>Each expected file is what the release that wrote the model printed for stored-text.txt.</summary>
    [Theory]
    [InlineData("v1-auto", 1)]
    [InlineData("v1-suffix", 1)]
    [InlineData("v1-memm", 1)]
    [InlineData("v1-adlam-auto", 1)]
    [InlineData("v1-adlam-suffix", 1)]
    [InlineData("v1-adlam-memm", 1)]
    [InlineData("v2-auto", 2)]
    [InlineData("v2-spelling", 2)]
    [InlineData("v2-second-stage", 2)]
    public void A_stored_model_tags_exactly_as_it_did_and_so_does_a_copy_saved_now(string name, int version)
    {
        Tagger.Load(Fixture($"{name}.dmlc")).Save(PathOf("copy"));
        foreach (string model in (string[])[Fixture($"{name}.dmlc"), "copy"])
        {
            Ran ran = Dmlc(
                "tag",
                Fixture("stored-text.txt"),
                "--model",
                model,
                "--probabilities",
                "--mark-guessed",
                "--input-format",
                "lines"
            );
            Assert.Equal(File.ReadAllText(Fixture($"{name}.tsv")), ran.Succeeded().Output);
        }
        Assert.Equal(version, (int)Dmlc("inspect", Fixture($"{name}.dmlc"), "--json").Json["formatVersion"]);
    }

    [Fact]
    public void A_stored_model_glosses_as_it_did_and_is_saved_with_the_same_bytes()
    {
        string model = Fixture("v2-morphemes.dmlc");
        Ran ran = Dmlc("tag", Fixture("stored-text.txt"), "--model", model, "--glosses", "--input-format", "lines");
        Assert.Equal(File.ReadAllText(Fixture("v2-morphemes.tsv")), ran.Succeeded().Output);
        Tagger.Load(model).Save(PathOf("copy"));
        Assert.Equal(File.ReadAllBytes(model), Bytes("copy"));
    }

    [Fact]
    public void Asking_an_old_model_for_lemmas_gets_a_warning() =>
        Assert.Contains(
            "learned no endings",
            Run("a b\n", Executable, "tag", "--model", Fixture("v1-auto.dmlc"), "--lemmas").Succeeded().Errors
        );

    [Fact]
    public void A_section_from_a_later_release_is_passed_over_only_if_it_says_that_it_may_be()
    {
        byte[] sound = File.ReadAllBytes(SampleModel("--method", "em"));
        Model ReadWith(string name, int version, bool maySkip)
        {
            var later = new SectionWriter(capacity: 64);
            later.Add(name, version, output => output.Text("anything"), maySkip);
            using var file = new MemoryStream();
            new Envelope("DMLCMODL", ModelFile.Version, "", "").Write(
                file,
                [.. sound[Envelope.HeaderBytes..], .. later.Bytes]
            );
            return ModelFile.Read("m", new MemoryStream(file.ToArray()));
        }

        Assert.Equal(sound, Toy.BytesOf(ReadWith("notes", 1, maySkip: true)));
        Assert.Matches(
            "section 'decoder'.*Upgrade",
            Assert.Throws<InputException>(() => ReadWith("decoder", 1, maySkip: false)).Message
        );
        Assert.Matches(
            "'capitals' has version 9.*Upgrade",
            Assert.Throws<InputException>(() => ReadWith("capitals", 9, maySkip: false)).Message
        );
        Assert.Contains("damaged", Assert.Throws<InputException>(() => ReadWith("hmm", 1, maySkip: false)).Message);
    }
}
