using Dmlc.Grammars;

namespace Dmlc.Lexical.Guessing;

/// <summary>The tags that each word of the text may take, before its contexts have had a say.</summary>
/// <param name="Candidates">Listed or guessed.</param>
/// <param name="Weights">By entry: the dictionary's weight, or the guess's.</param>
/// <param name="Spelling">By entry: the spelling model's share.</param>
internal sealed record StartingTags(TagSets Candidates, double[] Weights, double[] Spelling);
