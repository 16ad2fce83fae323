import type { Page } from '../../database/page';
import { badField } from '../../server/refusal';
import type { Call, Reply } from '../../server/route';

const DEFAULT_SIZE = 100;
const MAX_SIZE = 1000;
const MAX_NUMBER = 1_000_000;

/** The page that `?page=` and `?size=` ask for, with links to its neighbours. */
export async function pagedReply(
  call: Call,
  { path, key }: { path: string; key: string },
  read: (page: Page) => Promise<object[]>,
): Promise<Reply> {
  const number = numberIn(call, ['page', 'pageNumber'], MAX_NUMBER) ?? 1;
  const size = numberIn(call, ['size', 'pageSize'], MAX_SIZE) ?? DEFAULT_SIZE;
  // One more than is shown tells whether another page follows, without counting the whole history.
  const items = await read({ offset: (number - 1) * size, limit: size + 1 });
  const linkTo = (page: number): object => ({ href: `${call.baseUrl}${path}?page=${page}&size=${size}` });
  return {
    body: {
      _embedded: { [key]: items.slice(0, size) },
      page: { number, size },
      _links: {
        self: linkTo(number),
        previous: number > 1 ? linkTo(number - 1) : undefined,
        next: items.length > size ? linkTo(number + 1) : undefined,
      },
    },
  };
}

function numberIn({ query }: Call, names: string[], max: number): number | undefined {
  const name = names.find((candidate) => query.has(candidate));
  if (name === undefined) return undefined;
  const text = query.get(name) ?? '';
  if (/^[1-9]\d*$/.test(text) && Number(text) <= max) return Number(text);
  throw badField(name, `It must be a whole number from 1 to ${max}.`);
}
