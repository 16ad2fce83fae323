import type { MissingPactsRule } from '../../core/gate/question';
import { DEFAULT_HOST, DEFAULT_PORT } from '../location';

export interface BasicUser {
  username: string;
  password: string;
  scope: 'read' | 'write';
}

export interface ServerSettings {
  database: string;
  host: string;
  port: number;
  /** The address that users reach it by, where that is not the one in their requests. */
  baseUrl?: string;
  /** A request that names the host of one of these gets its links. */
  otherBaseUrls?: string[];
  users: BasicUser[];
  /** Reading needs no credentials. */
  publicRead?: boolean;
  /** Anyone may load badges, from any site. */
  publicBadges?: boolean;
  /** The gate's rules for every client. A question can ask for more evidence, and for less only without `strict`. */
  strict?: boolean;
  missingPacts?: MissingPactsRule;
  /** For pacts and results. */
  maxBodyBytes: number;
  /** Where webhooks may go. */
  webhookHosts: string[];
  /** The pause before each further attempt at a delivery. */
  webhookRetrySeconds: number[];
}

export const DEFAULT_SETTINGS: Omit<ServerSettings, 'database'> = {
  host: DEFAULT_HOST,
  port: DEFAULT_PORT,
  users: [],
  maxBodyBytes: 16 * 2 ** 20,
  webhookHosts: [],
  webhookRetrySeconds: [10, 60, 120, 300, 600, 1200],
};
