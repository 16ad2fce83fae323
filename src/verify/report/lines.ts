import { groupBy } from '../../support/lists';
import { listUpTo, plural, versionWithEnvironments } from '../../support/text';
import type { InteractionResult, InteractionStatus, ReportedError, VerificationReport } from './index';

const MAX_MISMATCHES = 10;
const MAX_DETAILED = 50;
const CREDENTIALS_ADVICE =
  "The provider answered 401. A pact's credentials are only examples: send real ones with --header (headers) or beforeRequest.";

export function describeVerification({ provider, interactions, errors, notices }: VerificationReport): string[] {
  // An error that stopped the run is said once, by `describeErrors`.
  const needsOwnLines = ({ status, error }: InteractionResult): boolean =>
    status !== 'passed' && status !== 'skipped' && !errors.some(({ message }) => message === error?.message);
  const unpassed = interactions
    .filter(needsOwnLines)
    .sort((a, b) => Number(a.status === 'pending') - Number(b.status === 'pending'));
  return [
    ...unpassed.slice(0, MAX_DETAILED).flatMap((result) => [...describeResult(result), '']),
    ...(unpassed.length > MAX_DETAILED
      ? [`${unpassed.length - MAX_DETAILED} more did not pass. A JSON report has them all.`]
      : []),
    ...(unpassed.some(wasUnauthorized) ? [CREDENTIALS_ADVICE] : []),
    ...notices,
    ...(interactions.length > 0 ? [summarise(provider ?? 'The provider', interactions)] : []),
  ];
}

/** What `verify()` prints when it has nothing to throw. */
export function describeSuccess({ provider, interactions, notices }: VerificationReport): string[] {
  const pending = interactions.filter(({ status }) => status === 'pending');
  return [
    ...pending.slice(0, MAX_MISMATCHES).flatMap(describeResult),
    ...notices,
    ...(interactions.length > 0 ? [summarise(provider ?? 'The provider', interactions)] : []),
  ];
}

export function uncheckedNotices(interactions: InteractionResult[]): string[] {
  const affected = interactions.filter(({ status, uncheckedParts }) => status !== 'skipped' && uncheckedParts);
  return [...groupBy(affected, ({ consumer }) => consumer)].map(([consumer, results]) => {
    const count = results.reduce((sum, { uncheckedParts = 0 }) => sum + uncheckedParts, 0);
    const where = listUpTo(3, [...new Set(results.map(({ description }) => `"${description}"`))]);
    return `The schemas of ${consumer} have ${plural(count, 'unchecked part')}, such as a refine, which a pact cannot carry: in ${where}.`;
  });
}

function wasUnauthorized({ mismatches }: InteractionResult): boolean {
  return mismatches.some(({ path, actual }) => path === 'status' && actual === 401);
}

export function describeErrors(errors: readonly ReportedError[]): string[] {
  return errors.flatMap(({ code, message }) => {
    const [first, ...rest] = message.split('\n');
    return [`handfast: ${first} [${code}]`, ...rest];
  });
}

const HEADINGS: Record<InteractionStatus, string> = {
  passed: 'PASSED',
  failed: 'FAILED',
  error: 'ERROR',
  pending: 'PENDING (does not fail the build)',
  skipped: 'SKIPPED',
};

export function describeResult(result: InteractionResult): string[] {
  const { status, description, states, request, mismatches, error, rerun } = result;
  const hidden = mismatches.length + (result.moreMismatches ?? 0) - MAX_MISMATCHES;
  return [
    `${HEADINGS[status]} ${describeConsumer(result)}: ${description}`,
    ...(states.length > 0 ? [`  Given ${states.join(' and ')}`] : []),
    ...(request === undefined ? [] : [`  ${request}`]),
    ...mismatches.slice(0, MAX_MISMATCHES).map(({ path, message }) => `    ${path}: ${message}`),
    ...(hidden > 0 ? [`    and ${hidden} more`] : []),
    ...(error === undefined ? [] : [`    ${error.message} [${error.code}]`]),
    ...(rerun === undefined ? [] : [`  Rerun: ${rerun}`]),
  ];
}

const MAX_VERSIONS = 3;

export function describeConsumer({ consumer, consumerVersions }: InteractionResult): string {
  const liveFirst = consumerVersions.toSorted((a, b) => b.environments.length - a.environments.length);
  return `${consumer} ${listUpTo(MAX_VERSIONS, liveFirst.map(versionWithEnvironments))}`.trimEnd();
}

export function summarise(provider: string, interactions: InteractionResult[]): string {
  const count = (status: InteractionStatus): number => interactions.filter((result) => result.status === status).length;
  const counts = [
    `${count('passed')} passed`,
    `${count('failed')} failed`,
    ...(count('error') > 0 ? [`${count('error')} could not be judged`] : []),
    ...(['pending', 'skipped'] as const).flatMap((status) => (count(status) > 0 ? [`${count(status)} ${status}`] : [])),
  ];
  const consumers = [...new Set(interactions.map(({ consumer }) => consumer))];
  const whose = consumers.length > 4 ? plural(consumers.length, 'consumer') : consumers.join(', ');
  return `${provider} against ${whose}: ${counts.join(', ')}`;
}
