import { withMetadata, type MessageProducer, type MessageProducers, type MessageWithMetadata } from 'handfast';

/** Returns the event to send in place of the shop's. It may change the headers too. */
export type EventChange = (event: unknown, headers: Record<string, string>) => unknown;

/** The producers of another version of the shop, made by changing its webhooks on their way out. */
export function withChangedEvents(producers: MessageProducers, change: EventChange): MessageProducers {
  const changed =
    (produce: MessageProducer): MessageProducer =>
    async (call) => {
      const { message, __pactMessageMetadata } = (await produce(call)) as MessageWithMetadata;
      const headers = { ...__pactMessageMetadata };
      const event = change(JSON.parse(String(message)), headers);
      return withMetadata(Buffer.from(JSON.stringify(event)), headers);
    };
  return Object.fromEntries(Object.entries(producers).map(([description, produce]) => [description, changed(produce)]));
}
