/** Which pacts a consumer version should have and has not, and how much that weighs. */
import { compareText } from '../../support/json';
import type { GateQuestion } from './question';

/** What a broker knows of the pacts of one version, by the names of their providers. */
export interface PactHistory {
  application: string;
  version: string;
  published: string[];
  /** Those that its recording made, whether they were published or not. */
  recorded: string[];
  /** Each of its pacts is from a recording that is known to be whole. */
  isWhole: boolean;
  /** The newest earlier version with pacts: on the same branch, or else on the main branch, or else any. */
  predecessor?: { version: string; providers: string[] };
  /** Those of which `drop-provider` has said that the dependency ended, here or since the predecessor. */
  dropped: string[];
  /** Having no pacts only causes a warning: it was imported, or stored before the gate looked for missing pacts. */
  isExcused: boolean;
}

/**
 * `no-pacts`: the version has none at all. `unpublished`: its recording made this one.
 * `gone`: it has others, and nothing says that they are all. `ended`: the dependency is known to have ended.
 */
export const MISSING_CAUSES = ['no-pacts', 'unpublished', 'gone', 'ended'] as const;

export interface MissingPact {
  consumer: string;
  consumerVersion: string;
  provider: string;
  cause: (typeof MISSING_CAUSES)[number];
  /** The predecessor, if that had the pact. */
  previousVersion?: string;
  isExcused?: boolean;
}

export function missingPactsOf(history: PactHistory): MissingPact[] {
  const { application: consumer, version: consumerVersion, published, recorded, predecessor, isExcused } = history;
  const causeFor = (provider: string): MissingPact['cause'] => {
    if (history.dropped.includes(provider)) return 'ended';
    if (recorded.includes(provider)) return 'unpublished';
    if (published.length === 0) return 'no-pacts';
    return history.isWhole ? 'ended' : 'gone';
  };
  return [...new Set([...recorded, ...(predecessor?.providers ?? [])])]
    .filter((provider) => !published.includes(provider))
    .sort(compareText)
    .map((provider) => ({
      consumer,
      consumerVersion,
      provider,
      cause: causeFor(provider),
      ...(predecessor?.providers.includes(provider) && { previousVersion: predecessor.version }),
      ...(isExcused && { isExcused }),
    }));
}

/** Whether it makes the answer unknown. Any other is only mentioned. */
export function blocks(
  { cause, isExcused }: MissingPact,
  { strict, missingPacts }: Pick<GateQuestion, 'strict' | 'missingPacts'> = {},
): boolean {
  if (cause === 'no-pacts') return strict === true || !(isExcused || missingPacts === 'warn');
  return cause === 'unpublished' || (cause === 'gone' && strict === true);
}
