using System.Collections.Concurrent;

namespace Dmlc.Glossing;

/// <summary>
/// Remembers the results of a function, for any threads. It forgets them all when it grows large.
/// </summary>
internal sealed class Memo<T>(Func<string, T> work)
    where T : class
{
    private const int MostResults = 1 << 16;

    private readonly ConcurrentDictionary<string, T> results = [];
    private int added;

    public T Of(string key)
    {
        if (results.TryGetValue(key, out T? result))
            return result;
        if (Interlocked.Increment(ref added) % MostResults == 0)
            results.Clear();
        return results[key] = work(key);
    }
}
