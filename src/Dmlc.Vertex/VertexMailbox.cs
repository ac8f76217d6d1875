using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;

namespace Dmlc.Vertex;

/// <summary>
/// The mailbox of a token vertex, which never holds more than a few messages. Akka's own queue is made for contention,
/// and alone takes more memory than all the rest of a vertex.
/// </summary>
internal sealed class VertexMailbox(Akka.Actor.Settings settings, Config config)
    : MailboxType(settings, config),
        IProducesMessageQueue<VertexMailbox.SmallQueue>
{
    /// <summary>Its section of the settings.</summary>
    public const string Name = "akka.actor.mailbox.vertex";

    public override IMessageQueue Create(IActorRef owner, ActorSystem system) => new SmallQueue();

    internal sealed class SmallQueue : IMessageQueue, IUnboundedMessageQueueSemantics
    {
        private readonly Queue<Envelope> messages = new();

        public bool HasMessages => Count > 0;

        public int Count
        {
            get
            {
                lock (messages)
                    return messages.Count;
            }
        }

        public void Enqueue(IActorRef receiver, Envelope envelope)
        {
            lock (messages)
                messages.Enqueue(envelope);
        }

        public bool TryDequeue(out Envelope envelope)
        {
            lock (messages)
                return messages.TryDequeue(out envelope);
        }

        public void CleanUp(IActorRef owner, IMessageQueue deadletters)
        {
            while (TryDequeue(out Envelope envelope))
                deadletters.Enqueue(owner, envelope);
        }
    }
}
