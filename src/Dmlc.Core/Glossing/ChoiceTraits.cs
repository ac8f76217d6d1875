using Dmlc.Glossing.Words;

namespace Dmlc.Glossing;

/// <summary>A trait, and the set of a word's analyses that have it, with a bit for each.</summary>
internal readonly record struct SharedTrait(uint Trait, uint Choices);

/// <summary>A <i>trait</i> is the tag or a gloss of an analysis. It is weighed together with each clue.</summary>
internal static class ChoiceTraits
{
    /// <summary>So many analyses fit into a <see cref="SharedTrait"/>.</summary>
    public const int MostChoices = 16;

    public static uint[] Of(Choice choice, Inventory inventory) =>
        [Facts.OfTag(choice), .. Array.ConvertAll(choice.Parse.Chain, number => Facts.OfGloss(inventory[number]))];

    /// <summary>Those that tell some analyses apart. One that all of them have cannot change the choice.</summary>
    public static SharedTrait[] Telling(Choice[] choices, Inventory inventory)
    {
        List<SharedTrait> traits = [];
        for (int choice = 0; choice < choices.Length; choice++)
        {
            foreach (uint trait in Of(choices[choice], inventory))
            {
                int known = traits.FindIndex(other => other.Trait == trait);
                if (known < 0)
                    traits.Add(new SharedTrait(trait, 1u << choice));
                else
                    traits[known] = new SharedTrait(trait, traits[known].Choices | (1u << choice));
            }
        }

        uint all = (1u << choices.Length) - 1;
        return [.. traits.FindAll(trait => trait.Choices != all)];
    }
}
