using System.Runtime.ExceptionServices;

namespace Dmlc.Readers;

/// <summary>Lets threads finish their blocks in the order of the text, and stops them all at the first fault.</summary>
internal sealed class Turns(int running)
{
    private readonly object gate = new();
    private long issued;
    private long served;
    private Exception? failure;

    public long Take() => issued++;

    public bool InOrder(long ticket, Action action)
    {
        lock (gate)
        {
            while (served != ticket && failure is null)
                Monitor.Wait(gate);
            if (failure is not null)
                return false;
            action();
            served++;
            Monitor.PulseAll(gate);
            return true;
        }
    }

    public void Fail(Exception error)
    {
        lock (gate)
        {
            failure ??= error;
            Monitor.PulseAll(gate);
        }
    }

    public void Leave()
    {
        lock (gate)
        {
            running--;
            Monitor.PulseAll(gate);
        }
    }

    public void WaitForAll()
    {
        lock (gate)
        {
            while (running > 0 && failure is null)
                Monitor.Wait(gate);
            if (failure is not null)
                ExceptionDispatchInfo.Throw(failure);
        }
    }
}
