import type { Page } from '../../database/page';
import { addressWith } from '../../server/pages/parts/paging';
import { badField } from '../../server/refusal';
import type { Call } from '../../server/route';
import type { Found } from '../queries/search-versions';

const DEFAULT_SIZE = 100;
const MAX_SIZE = 1000;
const MAX_NUMBER = 1_000_000;

/** The page that `?page=` and `?size=` ask for, with links to its neighbours. */
export async function pagedReply(
  call: Call,
  key: string,
  read: (page: Page) => Promise<Found<object>> | Found<object>,
  usualSize = DEFAULT_SIZE,
): Promise<{ body: { _embedded: Record<string, object[]>; page: object; _links: object } }> {
  const number = numberIn(call, ['page', 'pageNumber'], MAX_NUMBER) ?? 1;
  const size = numberIn(call, ['size', 'pageSize'], MAX_SIZE) ?? usualSize;
  const { items, total } = await read({ offset: (number - 1) * size, limit: size });
  const linkTo = (page: number): object => ({
    href: addressWith(call, { pageNumber: undefined, pageSize: undefined, page: String(page), size: String(size) }),
  });
  const totalPages = Math.max(1, Math.ceil(total / size));
  return {
    body: {
      _embedded: { [key]: items },
      page: { number, size, totalElements: total, totalPages },
      _links: {
        self: linkTo(number),
        previous: number > 1 ? linkTo(number - 1) : undefined,
        next: number < totalPages ? linkTo(number + 1) : undefined,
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
