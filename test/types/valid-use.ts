// Never run. The type checker fails if one of these lines stops compiling.
import { MatchersV3 } from '@pact-foundation/pact';
import { contract, eachLike, equal, fromState, like, regex, schema } from 'handfast';
import * as z from 'zod';

interface Search {
  page: number;
  q?: string;
}
const search: Search = { page: 1 };

schema(z.json(), { a: [1, { b: null }] });
schema(z.record(z.string(), z.unknown()), search);
schema(z.looseObject({ page: z.int() }), search);
schema(z.tuple([z.string(), z.int()], z.boolean()), ['a', 1, true]);

const Item = z.object({ size: z.enum(['S', 'M']), tags: z.array(z.string()) });
schema(Item, { size: like('S'), tags: equal(['a']) });
schema(Item, { size: regex(/S|M/, 'S'), tags: fromState('tags', ['a']) });
schema(z.array(Item), eachLike({ size: equal('S'), tags: [] }));
schema(Item, { size: 'S', tags: MatchersV3.eachLike(MatchersV3.uuid()) });

export function pageOf<T>(item: z.ZodType<T, T>, example: T) {
  return schema(z.object({ items: z.array(item) }), { items: [example] });
}

const interaction = contract({ consumer: 'web', provider: 'shop' }).interaction('it');
const id: Pick<Search, 'page'> = search;
interaction
  .request({ method: 'GET', path: '/{page}', params: id, query: search, headers: search })
  .response({ status: 200, headers: search });
interaction.request({ method: 'GET', path: MatchersV3.regex('/a+', '/a') }).response({ status: MatchersV3.like(200) });
