import { STATUS_CODES } from 'node:http';
import { emptyState, heading } from '../../../support/html/components';
import { html } from '../../../support/html/html';
import type { ErrorReply } from '../refusal';
import type { Reply } from '../route';
import { pageReply, redirect, type Visit } from './frame';

/** What the API would say, for a browser. */
export function errorPage(visit: Visit, { status, body: { errors } }: ErrorReply): Reply {
  const { baseUrl, target } = visit;
  if (status === 401) return redirect(`${baseUrl}/sign-in?next=${encodeURIComponent(target)}`);
  const [first = '', ...others] = Array.isArray(errors)
    ? errors
    : Object.entries(errors).map(([field, causes]) => `${field}: ${causes.join(', ')}`);
  const title = STATUS_CODES[status] ?? 'Error';
  const rest = html`${others.map((line) => html`<p>${line}</p>`)}
    <p><a href="${baseUrl}/">Go to the overview</a></p>`;
  const body = html`${heading(title, { above: `Error ${status}` })}${emptyState(first, rest)}`;
  return pageReply(visit, { title, body, status });
}
