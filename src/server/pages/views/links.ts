import { applicationPath } from '../../../broker/paths';
import { link } from '../../../report/html/components';
import { html, type Html } from '../../../report/html/html';
import type { Call } from '../../route';

/** A limited token may see the pair, but not the other application's own page. */
export function applicationName({ baseUrl, limitedTo }: Call, name: string): Html {
  return (limitedTo ?? name) === name ? link(baseUrl + applicationPath(name), name) : html`${name}`;
}

export function pairTitle(call: Call): Html {
  const [consumer, provider] = ['consumer', 'provider'].map((role) => applicationName(call, call.param(role)));
  return html`${consumer} <span class="muted">→</span> ${provider}`;
}

export function pairName(call: Call): string {
  return `${call.param('consumer')} → ${call.param('provider')}`;
}

export function button({ baseUrl }: Call, path: string, text: string): Html {
  return html`<a class="button" href="${baseUrl + path}">${text}</a>`;
}
