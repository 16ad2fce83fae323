import { html, type Html } from '../../../../support/html/html';
import type { Call } from '../../route';
import { addressWith } from './paging';

/** What `?search=` holds. */
export function searchOf({ query }: Call): string {
  return query.get('search')?.trim() ?? '';
}

/** Sends `search` to this page, with the parameters in `kept`. */
export function searchForm(call: Call, label: string, kept: string[] = [], fragment = ''): Html {
  return html`<form class="search" role="search" action="${addressWith(call, {}).replace(/\?.*/s, '') + fragment}">
    ${hiddenFields(call, kept)}
    <input type="search" name="search" value="${searchOf(call)}" aria-label="${label}" placeholder="${label}" />
    <button>Search</button>
  </form>`;
}

export function matchesSearch(call: Call, ...texts: string[]): boolean {
  const search = searchOf(call).toLowerCase();
  return texts.some((text) => text.toLowerCase().includes(search));
}

export function hiddenFields({ query }: Call, names: string[]): Html[] {
  return [...query]
    .filter(([name]) => names.includes(name))
    .map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}" />`);
}

export function options(values: string[], selected?: string): Html[] {
  return values.map((value) => html`<option value="${value}" ${value === selected && 'selected'}>${value}</option>`);
}
