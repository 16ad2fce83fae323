import type { Migration } from './migration';

export const webhooks: Migration = () => Promise.resolve();
