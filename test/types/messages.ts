// Never run. The type checker fails if a handler or a producer loses its types.
import { MatchersV3, providerWithMetadata, type MessageProviders } from '@pact-foundation/pact';
import { contract, eachLike, like, regex, schema, verify, withMetadata } from 'handfast';
import * as z from 'zod';

const interaction = contract({ consumer: 'web', provider: 'shop' }).interaction('it');
const Paid = z.object({ total: z.string().transform(Number), note: z.string().optional() });

void interaction
  .message({ contents: schema(Paid, { total: '1' }), metadata: { id: regex(/\w+/, 'a'), tries: MatchersV3.like(1) } })
  .run(({ contents, metadata }) => {
    contents satisfies z.input<typeof Paid>;
    metadata satisfies { id: string; tries: number };
    // @ts-expect-error the handler gets the schema's input, not its output
    contents.total satisfies number;
    // @ts-expect-error the message has no such metadata
    void metadata.topic;
  });

void interaction
  .message({ contents: { at: new Date(), items: eachLike({ id: like(1), paid: schema(Paid, { total: '1' }) }) } })
  .run(({ contents }) => contents satisfies { at: string; items: { id: number; paid: { total: string } }[] });
void interaction.message({ contents: like(Buffer.alloc(1)) }).run(({ contents }) => contents satisfies Buffer);
// @ts-expect-error a message needs contents
interaction.message({ metadata: {} });

const fromPactJs: MessageProviders = { old: providerWithMetadata(() => ({ id: 1 }), { queue: 'a' }) };
void verify({ messages: { ...fromPactJs, paid: ({ states }) => withMetadata({ states }, { tries: 1 }) } });
// @ts-expect-error a producer is a function
void verify({ messages: { paid: { id: 1 } } });
