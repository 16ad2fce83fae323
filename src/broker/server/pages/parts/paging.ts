import { html, type Content, type Html } from '../../../../support/html/html';
import { withinTotal, type Page as Slice } from '../../../database/page';
import { badField } from '../../refusal';
import type { Call } from '../../route';

/** This page's address with some of its query changed. A value of `undefined` takes a parameter away. */
export function addressWith({ baseUrl, target, query }: Call, changes: Record<string, string | undefined>): string {
  const changed = new URLSearchParams(query);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) changed.delete(name);
    else changed.set(name, value);
  }
  return baseUrl + target.replace(/\?.*/s, '') + (changed.size > 0 ? `?${changed.toString()}` : '');
}

/** The rows that `?page=N` asks for. */
export function sliceOf({ query }: Call, limit: number, parameter = 'page'): Slice {
  const number = query.get(parameter) ?? '1';
  if (!/^[1-9]\d{0,6}$/.test(number)) throw badField(parameter, 'is not a page number');
  return { offset: (Number(number) - 1) * limit, limit };
}

export function itemsIn<Item>(slice: Slice, all: readonly Item[]): Item[] {
  const { offset, limit } = withinTotal(slice, all.length);
  return all.slice(offset, offset + limit);
}

/** Where a page has several lists, each has a parameter of its own, which is also the id of its section. */
export function pager(call: Call, slice: Slice, total: number, parameter = 'page', label?: string): Content {
  const { offset, limit } = withinTotal(slice, total);
  if (total <= limit) return undefined;
  const [current, last] = [offset / limit + 1, Math.ceil(total / limit)];
  const place = parameter === 'page' ? '' : `#${parameter}`;
  const step = (to: number, rel: string, text: string): Html =>
    html`<a class="button" rel="${rel}" href="${addressWith(call, { [parameter]: String(to) }) + place}">${text}</a>`;
  return html`<nav class="pager" aria-label="${label ?? 'Pages'}">
    <span class="muted small"
      >${label === undefined ? 'Page' : `${label}: page`} ${current} of ${last} · ${total.toLocaleString('en')} in
      all</span
    >
    ${current > 1 && step(current - 1, 'prev', 'Previous')} ${current < last && step(current + 1, 'next', 'Next')}
  </nav>`;
}
