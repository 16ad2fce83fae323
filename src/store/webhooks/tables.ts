import type { Flag, Row } from '../tables';

export type DeliveryState = 'pending' | 'delivered' | 'failed';

export interface WebhookTables {
  /** Applications are named, not referred to, because a webhook may be set up before the first pact. */
  webhooks: Row & {
    uuid: string;
    updated_at: string;
    description: string | null;
    enabled: Flag;
    /** JSON. */
    events: string;
    consumer_name: string | null;
    consumer_label: string | null;
    provider_name: string | null;
    provider_label: string | null;
    /** JSON, with its secrets. */
    request: string;
  };
  deliveries: Row & {
    uuid: string;
    webhook_id: number;
    /** JSON: a copy of what happened, since the versions may be pruned before it is sent. */
    occasion: string;
    state: DeliveryState;
    /** Those begun. It also tells a sender whether another has taken over since. */
    attempts: number;
    /** How the last attempt ended, in words. */
    outcome: string | null;
    /** While pending: when it may next be taken. During an attempt, that is the end of the sender's lease. */
    due_at: string | null;
    finished_at: string | null;
  };
}
