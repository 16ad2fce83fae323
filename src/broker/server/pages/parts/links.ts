import type { RowPact } from '../../../../core/gate/answer';
import { link, shortCode } from '../../../../support/html/components';
import { html, type Content, type Html } from '../../../../support/html/html';
import { applicationPath, pathOf, publicationPath, versionPath } from '../../../paths';
import type { Call } from '../../route';

/** Whether the caller may open what is about one of these applications. What it may not open is not a link. */
export function mayOpen({ limitedTo }: Call, ...applications: string[]): boolean {
  return limitedTo === undefined || applications.includes(limitedTo);
}

export function nameLink(call: Call, application: string): Content {
  return mayOpen(call, application) ? link(call.baseUrl + applicationPath(application), application) : application;
}

export function numberLink(call: Call, application: string, version: string): Html {
  const number = shortCode(version);
  return mayOpen(call, application) ? link(call.baseUrl + versionPath(application, version), number) : number;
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
