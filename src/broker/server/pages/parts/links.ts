import type { RowPact } from '../../../../core/gate/answer';
import { chip, link, shortCode } from '../../../../support/html/components';
import { html, type Content, type Html } from '../../../../support/html/html';
import { applicationPath, pathOf, publicationPath, versionPath } from '../../../paths';
import type { Call } from '../../route';

/** Whether the caller may open what is about one of these applications. What it may not open is not a link. */
export function mayOpen({ limitedTo }: Call, ...applications: string[]): boolean {
  return limitedTo === undefined || applications.includes(limitedTo);
}

/** A filter of the page. A form sends an empty one for "all". */
export function filterOf({ query }: Call, name: string): string | undefined {
  return query.get(name)?.trim() || undefined;
}

/** Without the parameters that have no value. */
export function addressOf({ baseUrl }: Call, path: string, parameters: Record<string, string | undefined>): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) if (value !== undefined) query.set(name, value);
  return baseUrl + path + (query.size > 0 ? `?${query.toString()}` : '');
}

/** It keeps the environment of this page, so that what fails there is still in view after following it. */
export function nameLink(call: Call, application: string): Content {
  const address = addressOf(call, applicationPath(application), { environment: filterOf(call, 'environment') });
  return mayOpen(call, application) ? link(address, application) : application;
}

export function numberLink(
  call: Call,
  application: string,
  version: string,
  environment = filterOf(call, 'environment'),
): Html {
  const number = shortCode(version);
  const address = addressOf(call, versionPath(application, version), { environment });
  return mayOpen(call, application) ? link(address, number) : number;
}

/** A branch, an environment or a tag, which leads to the application's page for it. */
export function filterChip(
  call: Call,
  application: string,
  filter: 'branch' | 'environment' | 'search',
  name: string,
): Html {
  const address = addressOf(call, applicationPath(application), { [filter]: name });
  return chip(mayOpen(call, application) ? link(address, name) : name);
}

export function pactLink(
  call: Call,
  { consumer, consumerVersion, provider, status }: RowPact & { status?: string },
  text: Content = 'Pact',
): Content {
  const address = call.baseUrl + publicationPath(provider, consumer, consumerVersion);
  return status !== 'missing' && mayOpen(call, consumer, provider) && link(address, text);
}

export function pairMatrixPath(provider: string, consumer: string): string {
  return pathOf('matrix', 'provider', provider, 'consumer', consumer);
}

/** The gate's form, filled in. With all three it also has the answer. */
export function gateAddress(
  call: Call,
  fields: { pacticipant: string; version?: string; environment?: string },
): string {
  return `${call.baseUrl}/can-i-deploy?${new URLSearchParams(fields).toString()}`;
}

export function linkRow(...links: Content[]): Html {
  return html`<span class="links">${links}</span>`;
}

export function button({ baseUrl }: Call, path: string, text: string): Html {
  return html`<a class="button" href="${baseUrl + path}">${text}</a>`;
}

export function pairTitle(call: Call): Html {
  const [consumer, provider] = ['consumer', 'provider'].map((role) => nameLink(call, call.param(role)));
  return html`${consumer} <span class="muted">→</span> ${provider}`;
}

export function pairName(call: Call): string {
  return `${call.param('consumer')} → ${call.param('provider')}`;
}
