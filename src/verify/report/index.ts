import type { Mismatch } from '../../core/match/mismatch';

/**
 * `failed`: the provider broke the contract. `error`: it could not be judged.
 * `pending`: either of those, where that is allowed for now. `skipped`: not run.
 */
export type InteractionStatus = 'passed' | 'failed' | 'error' | 'pending' | 'skipped';

export interface ReportedError {
  code: string;
  message: string;
}

export interface InteractionResult {
  consumer: string;
  description: string;
  status: InteractionStatus;
  /** At most 100. */
  mismatches: Mismatch[];
  /** How many further ones there were, if any. */
  moreMismatches?: number;
  /** For an interaction with schemas: how many parts of them are the consumer's code, and so were not checked. */
  uncheckedParts?: number;
  /** Each state's name, with its parameters if it has any. */
  states: string[];
  /** The file, URL or broker entry that the pact came from. */
  source: string;
  /** From a broker: the consumer's versions that have this pact, and where each is deployed or released. */
  consumerVersions: { number: string; environments: string[] }[];
  /** Such as `GET /products/1`. */
  request?: string;
  error?: ReportedError;
  /** For what did not pass: how to run only this again. */
  rerun?: string;
}

export interface VerificationReport {
  success: boolean;
  provider?: string;
  interactions: InteractionResult[];
  /** What went wrong with the run as a whole. */
  errors: ReportedError[];
  notices: string[];
}

export interface Progress {
  done: number;
  total: number;
}

/** Pending and skipped interactions do not fail a run. */
export function isSuccessful(interactions: readonly InteractionResult[], errors: readonly ReportedError[]): boolean {
  return errors.length === 0 && interactions.every(({ status }) => status !== 'failed' && status !== 'error');
}
