using System.Text;
using Dmlc.Analyses;
using Dmlc.Coordinator.Jobs;
using Dmlc.Dictionaries;
using Dmlc.Evaluation;
using Dmlc.Input;
using Dmlc.Minimization;
using Dmlc.ModelFiles;
using Dmlc.Readers;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Training;
using Dmlc.Writing;

namespace Dmlc.Tests.Files;

/// <summary>Every parser gives a result or an <see cref="InputException"/>, whatever it is fed.</summary>
public class DamagedInputTests : InFolder
{
    private static readonly byte[] Marks = Encoding.UTF8.GetBytes("\t\n\r \0\"',;:|/\\^$[]()<>#*@%&+=.-_0é’。");

    /// <summary>A long run sets DMLC_FUZZ_SEEDS.</summary>
    private static readonly int Seeds = int.Parse(Environment.GetEnvironmentVariable("DMLC_FUZZ_SEEDS") ?? "600", null);

    [Theory]
    [InlineData("Word\tTag\tWeight\ncafé\tN\t1\n\"a\"\tV, N\t2\n")]
    [InlineData("a\tN a\tV b\nb\tN b\n")]
    [InlineData("word;tag\n\"a;b\";N\nc;V\n")]
    [InlineData(";;; note\n# # \na N V\nb N\n")]
    [InlineData("a|N b|V\nc|N\n")]
    [InlineData(
        "<?xml version='1.0' encoding='ISO-8859-1'?><dictionary><entry tags='N "
            + "V'><token>a&amp;</token></entry></dictionary>"
    )]
    [MemberData(nameof(LexiconTests.Lexicons), MemberType = typeof(LexiconTests))]
    [InlineData(null)]
    public void Dictionaries(string? sound) =>
        Survives(
            sound is null
                ? DictionaryTests.Workbook([
                    ["a", "N"],
                    ["b", "V"],
                ])
                : Encoding.UTF8.GetBytes(sound),
            (bytes, random) =>
            {
                var builder = new DictionaryBuilder();
                using var input = TextInput.Of("d", new MemoryStream(bytes));
                DictionaryReader.Read(
                    input,
                    new ReadOptions
                    {
                        DictionaryFormat =
                            random.Next(3) == 0 ? (DictionaryFormat)random.Next(FormatTable.Lexicons.Count()) : null,
                    },
                    builder
                );
                Assert.True(builder.Build().EntryCount > 0);
            }
        );

    [Theory]
    [InlineData("a b .\nc/X d/Y\n")]
    [InlineData("a\tX\nb\tY\n\nc\tZ\n")]
    [InlineData("# c = d\n1-2\tab\t_\t_\t_\t_\t_\t_\t_\t_\n1\ta\t_\tX\t_\t_\t0\troot\t_\t_\n\n")]
    [InlineData("Mr. Li’s “café” isn't open… 我们走吧。 See https://a.b/c.\n")]
    [InlineData("[x]^a/a<n>/b<v>+c<p># d$ \\^ ^./.<sent>$\0^e/*e$")]
    [MemberData(nameof(DocumentTests.Documents), MemberType = typeof(DocumentTests))]
    [MemberData(nameof(TranscriptTests.Transcripts), MemberType = typeof(TranscriptTests))]
    [InlineData("\"<a>\"\n\t\"a\" n <W:1>\n\t\t\"b\" v\n;\t\"c\" x\n\"<.>\"\n\t\".\" sent\n")]
    [InlineData("a\ta+N+Sg\t1.5\na\ta+V\t2\n\nb\tb+?\tinf\n\n")]
    public void Texts(string sound) => Survives(Encoding.UTF8.GetBytes(sound), (bytes, random) =>
        {
            byte[] stored = random.Next(8) == 0 ? Damage(TextTests.Gzip(bytes), random) : bytes;
            Assert.DoesNotContain(
                '\uFFFD',
                TextTests.Read(
                    new MemoryStream(stored),
                    random.Next(2) == 0 ? random.GetItems(Enum.GetValues<TextFormat>(), 1)[0] : null
                )
            );
        });

    [Fact]
    public void A_stray_line_above_JSON_Lines_is_named_and_does_not_make_it_a_table()
    {
        string lexicon = Write("words.jsonl", "// exported\n{\"word\": \"a\", \"pos\": \"det\"}\n");

        Dmlc("train", Write("text", "a\n"), "--dict", lexicon, "--model", "model").Refused("not one whole JSON object");
    }

    [Theory]
    [MemberData(nameof(EntryTests.Lexicons), MemberType = typeof(EntryTests))]
    public void Field_lexicons(string sound, string listed)
    {
        Assert.Equal(listed, DictionaryTests.Listing(TagDictionary.Load(Write("d", sound))));
        Dictionaries(sound);
    }

    [Fact]
    public void Word_documents() =>
        Survives(DocumentTests.WordDocument("<w:p><w:r><w:t>A boat.</w:t></w:r></w:p>"), (bytes, _) =>
            Assert.True(
                TextTests.Read(new MemoryStream(bytes), null) == "A|boat|."
                    || bytes is not [(byte)'P', (byte)'K', 3, 4, ..]
            )
        );

    [Fact]
    public void Affix_files() => Survives(Encoding.UTF8.GetBytes(LexiconTests.Affixes), (bytes, _) =>
        {
            Write("d.aff", bytes);
            Assert.NotEqual(0, TagDictionary.Load(Write("d.dic", "2\ntry/SU po:v\nx po:n\n")).EntryCount);
        });

    [Fact]
    public void Apertium_units()
    {
        Dmlc("train", Fixture("analysed.txt"), "--model", "model").Succeeded();
        Model model = ModelFile.Load(PathOf("model"));
        Survives(
            "^la/el<det><f>/lo<prn><f>$ ^x/*x$ ^p/PV/e+p+V#q@P.a@+N~1~/¬<a>b<c><W:2>$ ^a\\/b/c<n>+d<v># e$"u8.ToArray(),
            (bytes, _) => TagStream(model, bytes)
        );
    }

    [Fact]
    public void Label_weights() =>
        Survives("<s>\tN\t2\nN\t</s>\t0.5\n"u8.ToArray(), (bytes, _) =>
            Assert.NotEmpty(LabelWeight.Read(Write("w", bytes), null, ["N"]))
        );

    [Fact]
    public void A_checksum_catches_any_damage_to_a_model()
    {
        byte[] file = SmallModel(new());
        Survives(file, (bytes, _) => Assert.Equal(file, Toy.BytesOf(Tagger.Load(new MemoryStream(bytes)).Model)));
    }

    [Theory]
    [InlineData(TrainingMethod.Auto, null)]
    [InlineData(TrainingMethod.Em, UnknownWords.All)]
    [InlineData(TrainingMethod.Dmlc, UnknownWords.Suffix)]
    [InlineData(TrainingMethod.LowResource, UnknownWords.Spelling)]
    public void Models_of_each_kind_with_a_matching_checksum(TrainingMethod method, UnknownWords? unknown) =>
        ModelSurvives(SmallModel(new() { Method = method, UnknownWords = unknown }));

    [Theory]
    [InlineData("v1-auto.dmlc")]
    [InlineData("v1-memm.dmlc")]
    [InlineData("v1-stream.dmlc")]
    public void Models_of_version_1_with_a_matching_checksum(string name) =>
        ModelSurvives(File.ReadAllBytes(Fixture(name)));

    [Fact]
    public void A_model_with_spelling_rules_and_a_matching_checksum() =>
        ModelSurvives(File.ReadAllBytes(Fixture("v2-spelling.dmlc")));

    [Fact]
    public void A_model_of_a_stream_with_a_matching_checksum()
    {
        Dmlc("train", Fixture("analysed.txt"), "--model", "model").Succeeded();
        ModelSurvives(Bytes("model"));
    }

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    [InlineData(-0.5f)]
    [InlineData(0)]
    [InlineData(2)]
    public void A_model_with_a_number_that_is_no_probability_is_refused(float number)
    {
        Model sound = Tagger.Load(new MemoryStream(SmallModel(new()))).Model;
        Model[] damaged =
        [
            sound with
            {
                Transitions = [number, .. sound.Transitions[1..]],
            },
            sound with
            {
                Emissions = [number, .. sound.Emissions[1..]],
            },
        ];
        Assert.All(damaged, model =>
            Assert.Contains(
                "damaged",
                Assert.Throws<InputException>(() => Tagger.Load(new MemoryStream(Toy.BytesOf(model)))).Message
            )
        );
    }

    [Fact]
    public async Task Job_uploads_with_a_matching_checksum()
    {
        using var toy = Toy.Of("a b | b a c", "a:X,Y b:Y");
        byte[] package = await toy.PackageAsync(new() { Iterations = 2, TaggedSentences = [new([("a", "X")])] });
        int textStart = package.Length - (toy.Stream.Length * sizeof(int));
        void Open(byte[] bytes)
        {
            using FileStream file = File.OpenRead(Write("job", bytes));
            (TrainingJob job, Corpus corpus, _) = JobPackage.Open("job", file);
            TrainingOptions brief = job.Options with { Iterations = 1, Restarts = 0, Threads = 1 };
            using var workload = new Workload(job with { Options = brief }, corpus, toy.Scratch);
            Assert.Equal(toy.Stream, corpus.Stream.Span.ToArray());
            Assert.NotEmpty(workload.Train(new TrainingObserver(), CancellationToken.None).Tags);
        }

        Survives(package, (bytes, _) => Open(bytes));
        Survives(
            package[Envelope.HeaderBytes..textStart],
            (head, _) => Open([.. Sealed(package, head), .. package[textStart..]]),
            keepsLength: true
        );
    }

    [Theory]
    [InlineData("gzip", "200-fold")]
    [InlineData("workbook", "unpacks")]
    [InlineData("line", "64 MiB")]
    [InlineData("nesting", "nested")]
    [InlineData("tags", "8000")]
    public void Input_beyond_a_limit_is_refused_under_a_memory_cap(string kind, string message)
    {
        Write(
            "big",
            kind switch
            {
                "gzip" => TextTests.Gzip(
                    Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat("a\tN\n", 1 << 18))),
                    times: 500
                ),
                "workbook" => DictionaryTests.Workbook(
                    [
                        ["a", "N"],
                    ],
                    padding: 50 << 20
                ),
                "line" => Encoding.UTF8.GetBytes(new string('a', 100 << 20)),
                "nesting" => Encoding.UTF8.GetBytes(
                    "<dictionary>" + string.Concat(Enumerable.Repeat("<a>", 1_000_000))
                ),
                _ => Encoding.UTF8.GetBytes(
                    string.Concat(Enumerable.Range(0, 9000).Select(number => $"w{number}\tT{number}\n"))
                ),
            }
        );
        Run(
                "",
                "/usr/bin/env",
                "DOTNET_GCHeapHardLimit=0x18000000",
                Executable,
                "train",
                Sample[0],
                "--dict",
                "big",
                "--model",
                "model"
            )
            .Refused("big", message);
    }

    [Fact]
    public void XML_loads_no_outside_entity()
    {
        string xml =
            $"<!DOCTYPE d [<!ENTITY e SYSTEM '{new Uri(Write("secret", "word"))}'>]><dictionary><entry "
            + "tags='N'><token>&e;</token></entry></dictionary>";
        Assert.Contains(
            "undeclared entity",
            Assert.Throws<InputException>(() => TagDictionary.Load(Write("d.xml", xml))).Message
        );
    }

    private static byte[] SmallModel(TrainingOptions options)
    {
        using var toy = Toy.Of("A bolt . | bolt a c | bolts malts a a a a a a a a a", "a:X,Y bolt:Y malt:Y");
        return Toy.BytesOf(toy.Train(options).Model);
    }

    /// <summary>
    /// New content under a file's own kind and version, with the checksum that it needs to reach the parser.
    /// </summary>
    private static byte[] Sealed(byte[] file, byte[] content)
    {
        using var stream = new MemoryStream();
        new Envelope(Encoding.ASCII.GetString(file[..8]), BitConverter.ToInt32(file, 8), "", "").Write(stream, content);
        return stream.ToArray();
    }

    /// <summary>A model that is accepted must be fit for all that can be done with one.</summary>
    private static void ModelSurvives(byte[] file) =>
        Survives(file[Envelope.HeaderBytes..], keepsLength: true, parse: (content, _) =>
        {
            var tagger = Tagger.Load(new MemoryStream(Sealed(file, content)));
            Assert.All(tagger.Tag(["A", "Malted", "a", "bolts", "7"]), word =>
            {
                Assert.InRange(word.Probability, 0, 1);
                Assert.NotEqual("", word.Lemma);
            });
            Assert.Equal(tagger.Tags.Count, ModelFacts.Of(tagger.Model, auditRows: 5).TagDetails.Count);
            if (tagger.Model.Morphology is AnalyserMorphology)
                TagStream(tagger.Model, "^el/el<det><m>$ ^vino/venir<vblex><p3>/vino<n><m>$ ^x/*x$"u8.ToArray());
        });

    private static void TagStream(Model model, byte[] stream)
    {
        var options = new OutputOptions { ListsAll = true };
        using var source = SentenceSource.Open(
            TextInput.Of("s", new MemoryStream(stream)),
            new ReadOptions { TextFormat = TextFormat.Apertium },
            () => new()
        );
        var file = new TaggedFile(Trace.Start("s", source.Parser, []), source.Format, options, Stream.Null);
        source.Run([model.Morphology.NewWriter(model, file)], CancellationToken.None);
    }

    /// <summary>
    /// The sound input must be read, and some damage must be refused, so that neither refusing all nor checking nothing
    /// passes.
    /// </summary>
    private static void Survives(byte[] sound, Action<byte[], Random> parse, bool keepsLength = false)
    {
        int read = 0,
            refused = 0;
        parse(sound, new UsualChoices());
        Seeded.ForSeeds(Seeds, random =>
        {
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                parse(keepsLength && random.Next(4) > 0 ? Overwrite(sound, random) : Damage(sound, random), random);
                read++;
            }
            catch (InputException error)
            {
                Assert.DoesNotContain('\n', error.Message);
                refused++;
            }

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 256 << 20);
        });
        Assert.NotEqual(0, refused);
        if (keepsLength)
            Assert.InRange(read, Seeds / 20, Seeds - (Seeds / 20));
    }

    /// <summary>A binary file is refused at once if its parts move, so this changes a byte in place.</summary>
    private static byte[] Overwrite(byte[] sound, Random random)
    {
        byte[] bytes = [.. sound];
        bytes[random.Next(bytes.Length)] = random.GetItems<byte>(
            [0, 1, 2, 0x7F, 0x80, 0xFF, (byte)random.Next(256)],
            1
        )[0];
        return bytes;
    }

    private static byte[] Damage(byte[] sound, Random random)
    {
        List<byte> bytes = [.. sound];
        for (int blows = 1 + random.Next(3); blows > 0 && bytes.Count > 0; blows--)
        {
            int at = random.Next(bytes.Count),
                kind = random.Next(6);
            if (kind == 5)
                bytes.InsertRange(at, Repeated(bytes[at..Math.Min(bytes.Count, at + 1 + random.Next(12))], random));
            else if (kind < 2)
                bytes.RemoveRange(at, kind == 0 ? 1 : random.Next(bytes.Count - at + 1));
            else if (kind == 2)
                bytes[at] = (byte)random.Next(256);
            else
                bytes.Insert(at, Marks[random.Next(Marks.Length)]);
        }
        return [.. bytes];
    }

    /// <summary>A piece that comes again and again finds deep recursion, and patterns that backtrack.</summary>
    private static IEnumerable<byte> Repeated(List<byte> piece, Random random) =>
        Enumerable.Repeat(piece, random.Next(20) == 0 ? 2000 : 2).SelectMany(bytes => bytes);

    /// <summary>
    /// Never draws the 0 by which a test picks an odd format, so that a sound input is read in the usual way.
    /// </summary>
    private sealed class UsualChoices : Random
    {
        public override int Next(int maxValue) => maxValue - 1;
    }
}
