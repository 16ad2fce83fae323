import { HandfastError } from '../../support/errors';
import { fixedUrl } from '../client/addresses';
import { unlessNotFound } from '../client/client';
import type { Session } from '../database/store';
import { readServedWebhook } from '../webhooks/client';
import type { Webhook } from '../webhooks/interface';
import { findWebhook } from '../webhooks/queries/webhooks';
import { saveWebhook } from '../webhooks/service/manage';
import type { Change, Import } from './source';
const MASK = /\*{10}/;

/** They arrive switched off, so that no build starts twice while both brokers run. */
export async function copyWebhooks({ source, store, note }: Import): Promise<void> {
  let links: { url: URL }[];
  try {
    links = (await source.get(fixedUrl(source.base, 'webhooks'))).links('pb:webhooks');
  } catch (error) {
    if (!(error instanceof HandfastError && error.code === 'broker-unauthorized')) throw error;
    return note({ warning: 'No webhook was copied, because these credentials may not read them.' });
  }
  for (const { url } of links) {
    const served = await source.get(url).catch(unlessNotFound);
    if (served) note(await store.write((session) => saveSwitchedOff(session, readServedWebhook(served))));
  }
}

async function saveSwitchedOff(session: Session, webhook: Webhook): Promise<Change> {
  if (await findWebhook(session, webhook.uuid)) return {};
  const title = `The webhook ${webhook.uuid}${webhook.description ? ` (${webhook.description})` : ''}`;
  const { headers, password, ...request } = webhook.request;
  const masked = Object.keys(headers).filter((name) => MASK.test(headers[name] ?? ''));
  const isPasswordMasked = MASK.test(password ?? '');
  const kept = {
    ...request,
    headers: Object.fromEntries(Object.entries(headers).filter(([name]) => !masked.includes(name))),
    password: isPasswordMasked ? undefined : password,
  };
  try {
    await saveWebhook(session, { ...webhook, enabled: false, request: kept }, 'any');
  } catch (error) {
    if (!(error instanceof HandfastError && error.code === 'invalid-webhook')) throw error;
    return { warning: `${title} was not copied. ${error.message} Create it again with "handfast create-webhook".` };
  }
  const lost = [...masked.map((name) => `the header ${name}`), ...(isPasswordMasked ? ['the password'] : [])];
  return {
    added: 'webhook',
    warning:
      lost.length === 0
        ? undefined
        : `${title} needs ${lost.join(' and ')} again, which that broker does not show. Give it with "handfast create-or-update-webhook --uuid ${webhook.uuid}".`,
  };
}
