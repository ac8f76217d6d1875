using Dmlc.Coordinator.Http;

namespace Dmlc.Cli.Output;

/// <summary>Tries a request until the coordinator answers. Every request is safe to repeat.</summary>
internal static class Persistence
{
    private const int MillisecondsBetweenTries = 500;

    public static T Try<T>(Func<Task<T>> request, int seconds, CancellationToken cancellation)
    {
        var outage = new Outage();
        while (true)
        {
            try
            {
                return request().GetAwaiter().GetResult();
            }
            catch (NoAnswerException error)
            {
                bool isFirst = !outage.HasBegun;
                if (outage.LengthAt(error).TotalSeconds >= seconds)
                    throw;
                if (isFirst)
                    Terminal.Line($"{error.Message} Trying for {seconds} s.");
            }

            Pause(MillisecondsBetweenTries, cancellation);
        }
    }

    public static void Pause(double milliseconds, CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne((int)milliseconds);
        cancellation.ThrowIfCancellationRequested();
    }
}
