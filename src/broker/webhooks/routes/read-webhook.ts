import { z } from 'handfast-zod';
import { asText, type Json } from '../../../support/json';
import { optional } from '../../server/fields';
import type { Call } from '../../server/route';
import { partyOf, type NewWebhook } from '../interface';

const text = optional(z.string());

const party = z
  .object({ name: text, label: text })
  .nullish()
  .transform((value) => partyOf(value?.name, value?.label));

const body = z
  .custom<Json>()
  .optional()
  .transform((value = null) => (value === null ? undefined : asText(value)));

const Webhook = z.object({
  description: text,
  enabled: z.boolean().default(true),
  events: z
    .array(z.object({ name: z.string() }).transform(({ name }) => name))
    .nullish()
    .transform((events) => events ?? []),
  consumer: party,
  provider: party,
  teamUuid: text,
  request: z.object({
    method: z.string('Name the HTTP method, as in --request POST.'),
    url: z.string(),
    headers: z
      .record(z.string(), z.string())
      .nullish()
      .transform((headers) => headers ?? {}),
    body,
    username: text,
    password: text,
    signingSecret: text,
  }),
});

export function readWebhook(call: Call): NewWebhook {
  return call.body(Webhook);
}
