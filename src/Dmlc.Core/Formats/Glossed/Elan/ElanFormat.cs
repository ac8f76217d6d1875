using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Settings;

namespace Dmlc.Formats.Glossed.Elan;

/// <summary>An ELAN file. Its passages are the utterances of all speakers, in the order of time.</summary>
internal sealed class ElanFormat() : PassageFormat("elan")
{
    private const string Root = "ANNOTATION_DOCUMENT";

    public override bool IsGlossed => true;

    public override FormatWriter Writer => FormatWriter.Of(Name, new ElanForm(), ".eaf");

    public override string RemedyForNoTags =>
        $"Add them on a tier under the words or the morphemes, or name the tier that has them with {Setting.TagField}.";

    public override bool Recognises(FileStart start) => start.XmlRoot == Root;

    public override IEnumerable<Passage> ReadPassages(TextInput file, ReadOptions options)
    {
        using var xml = new XmlInput(file);
        while (xml.Read())
        {
            if (!xml.IsStartOf(Root))
                continue;
            Tier[] tiers = TierTree.Read(xml.ReadElement());
            IEnumerable<Passage> passages = TextTiers
                .Choose(file.Name, tiers, options)
                .SelectMany(tier => Transcription.Of(tier, options.TagField).Passages())
                .OrderBy(utterance => utterance.Rank)
                .Select(utterance => utterance.Passage);
            foreach (Passage passage in passages)
                yield return passage;
        }
    }
}
