namespace Dmlc.Text;

/// <summary>What the tokens of a text are: words, or an analyser's units, each a form with its readings.</summary>
internal sealed class TokenKind
{
    private readonly Func<string, string>? takeForm;

    private TokenKind(Func<string, string>? takeForm) => this.takeForm = takeForm;

    public static TokenKind Word { get; } = new(takeForm: null);

    public static TokenKind Unit { get; } = new(unit => StreamText.Unescape(StreamText.Split(unit)[0]));

    /// <summary>A token as a reader of the text would see it.</summary>
    public string FormOf(string token) => takeForm?.Invoke(token) ?? token;

    /// <summary>The tokens of a vocabulary that have any of these forms.</summary>
    public int[] Find(Vocabulary vocabulary, string[] forms)
    {
        if (takeForm is null)
            return [.. forms.Distinct().Select(vocabulary.Words.Find).Where(id => id >= 0)];
        bool HasForm(int id) => forms.Contains(takeForm(vocabulary.Words.Text(id)));
        return [.. Enumerable.Range(0, vocabulary.Words.Count).Where(HasForm)];
    }
}
