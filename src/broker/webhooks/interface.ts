import { codedError, HandfastError } from '../../support/errors';

/** One application, or all that have a label. */
export interface ApplicationFilter {
  name?: string;
  label?: string;
}

/** With neither, a webhook is about every application. */
export function applicationFilterOf(
  name: string | null | undefined,
  label: string | null | undefined,
): ApplicationFilter | undefined {
  return (name ?? label ?? null) === null ? undefined : { name: name ?? undefined, label: label ?? undefined };
}

export interface WebhookRequest {
  method: string;
  url: string;
  headers: Record<string, string>;
  body?: string;
  username?: string;
  password?: string;
  signingSecret?: string;
}

export interface WebhookDefinition {
  description?: string;
  enabled: boolean;
  events: string[];
  consumer?: ApplicationFilter;
  provider?: ApplicationFilter;
  request: WebhookRequest;
}

export const WEBHOOK_EVENTS = {
  contract_published: 'a pact is published',
  contract_content_changed: 'a pact differs from the one before it',
  contract_requiring_verification_published: 'a main, deployed or released provider version has yet to verify a pact',
  provider_verification_published: 'a result is published',
  provider_verification_succeeded: 'a pass is published',
  provider_verification_failed: 'a failure is published',
} as const;

export type WebhookEvent = keyof typeof WEBHOOK_EVENTS;

export interface NewWebhook extends WebhookDefinition {
  /** Replaces the webhook that has it, if there is one. */
  uuid?: string;
  /** For PactFlow. */
  teamUuid?: string;
}

/** A webhook that is safe to show: whatever in its request could be a secret is hidden. */
export interface Webhook extends WebhookDefinition {
  uuid: string;
}

export interface SavedWebhook extends Webhook {
  /** Why it might never fire. */
  warnings: string[];
}

/** What came of one attempt to send a request. */
export interface AttemptResult {
  success: boolean;
  /** How it went, in words. */
  outcome: string;
  /** Of the receiver's answer, if there was one. */
  status?: number;
}

/** Requests that a broker server sends when something is published. */
export interface Webhooks {
  saveWebhook(webhook: NewWebhook): Promise<SavedWebhook>;
  listWebhooks(): Promise<Webhook[]>;
  /** Sends its request now, once. */
  testWebhook(uuid: string): Promise<AttemptResult>;
  /** Resolves to whether there was one. */
  deleteWebhook(uuid: string): Promise<boolean>;
}

export function unknownWebhook(uuid: string): HandfastError {
  return codedError('unknown-webhook', `The broker has no webhook "${uuid}". "handfast list-webhooks" lists them.`);
}
