import type { GateAnswer, GateRow, GateWarning, RowPact } from '../../../core/gate/answer';
import type { FailedInteraction } from '../../../core/gate/facts';
import { counterpartScope, type GateQuestion, type Target, type VersionSelector } from '../../../core/gate/question';
import { indented, plural, shellWord } from '../../../support/text';
import { describeMissingRow, describeUncheckedSchemas, isTooWeak, marksOf } from './evidence';

const SHOWN_MISMATCHES = 5;
const UNDECIDED = 'The strict gate takes no pass with undecided findings: ';

export function describeVerdict({ question, deployable, rows }: GateAnswer): string {
  const subject = `${question.selectors.map(describeSelector).join(' and ')} ${describeAim(question)}`;
  if (!deployable && rows.length === 0) return `No: ${subject}.`;
  const counted = rows.filter(({ ignored }) => !ignored);
  const count = (...statuses: GateRow['status'][]): number =>
    counted.filter(({ status }) => statuses.includes(status)).length;
  const tally = Object.entries({
    failed: count('failed'),
    unknown: count('unverified', 'absent', 'missing'),
    passed: count('passed'),
    ignored: rows.length - counted.length,
  }).flatMap(([label, total]) => (total === 0 ? [] : [`${total} ${label}`]));
  const checks = counted.filter(({ basis }) => basis === 'document').length;
  const withoutSchemas = counted.filter(({ limits }) => limits?.schemas).length;
  const unchecked = counted.reduce((sum, { limits }) => sum + (limits?.unchecked ?? 0), 0);
  const basis = [
    checks > 0 ? `; ${plural(checks, 'document check')}` : '',
    withoutSchemas > 0 ? `; ${withoutSchemas} with schemas not checked` : '',
    unchecked > 0 ? `; ${plural(unchecked, 'unchecked part')}` : '',
  ].join('');
  return `${deployable ? 'Yes' : 'No'}: ${subject} (${tally.join(', ') || 'no pact applies'}${basis}).`;
}

function describeAim(question: GateQuestion): string {
  const { environment, tag, mainBranch } = question.target;
  if (environment !== undefined) return `to ${environment}`;
  if (tag !== undefined) return `with what is tagged ${tag}`;
  if (mainBranch) return 'with the main branches';
  return counterpartScope(question) === undefined ? 'with each other' : 'with the latest of each counterpart';
}

function describeSelector(selector: VersionSelector): string {
  const { application, version, latest, tag, branch, mainBranch, environment } = selector;
  const words = [
    version === undefined ? `${latest ? 'the latest' : 'every'} ${application}` : `${application} ${version}`,
  ];
  if (branch !== undefined) words.push(`on the branch ${branch}`);
  if (mainBranch) words.push('on its main branch');
  if (tag !== undefined) words.push(`tagged ${tag}`);
  if (environment !== undefined) words.push(`in ${environment}`);
  return words.join(' ');
}

export function describeUnmatched(selector: VersionSelector): string {
  return `The broker has no version that matches "${describeSelector(selector)}". Publish or verify it first.`;
}

/** Why a row blocks, and what to do next. `brokerFlags` lead a suggested command to the same broker. */
export function describeBlockingRow(
  row: GateRow,
  { question, hints }: GateAnswer,
  brokerFlags: readonly string[],
): string[] {
  const pact = `the pact of ${row.consumer} ${row.consumerVersion}`;
  switch (row.status) {
    case 'passed':
      return [];
    case 'failed': {
      const link = row.buildUrl ?? row.url;
      const notes = [marksOf(row), link ?? []].flat();
      const build = notes.length === 0 ? '' : ` (${notes.join(', ')})`;
      return [
        `${row.provider} ${row.providerVersion} failed ${pact}${build}:`,
        ...indented(describeFailures(row.failures)),
      ];
    }
    case 'missing':
      return describeMissingRow(row, brokerFlags);
    case 'unverified': {
      if (row.limits !== undefined) {
        const remedy = row.limits.schemas === 'v3' ? [] : indented([verifyCommand(row, brokerFlags)]);
        return [`The strict gate takes no such pass: ${describeUncheckedSchemas(row)}`, ...remedy];
      }
      if (row.check !== undefined) {
        return [
          `The OpenAPI document of ${row.provider} ${row.providerVersion} cannot pass ${pact} (${marksOf(row).join(', ')}):`,
          ...indented(
            isTooWeak(row) ? [UNDECIDED + (row.check.url ?? '"handfast check" lists them.')] : abridged(row.check.gaps),
          ),
          'To replay the pact, start that version and run:',
          ...indented([verifyCommand(row, brokerFlags)]),
        ];
      }
      const fact =
        row.providerVersion === undefined
          ? `The version of ${row.provider} in question, if there is one, has never verified ${pact}.`
          : `${row.provider} ${row.providerVersion} has never verified ${pact}.`;
      return [`${fact} Start it and run:`, ...indented([verifyCommand(row, brokerFlags)])];
    }
    case 'absent': {
      const hasPassed = hints.some(({ application, kind }) => application === row.provider && kind !== 'none');
      return [describeAbsence(row.provider, pact, question.target, hasPassed)];
    }
  }
}

function describeFailures(failures: FailedInteraction[]): string[] {
  const lines = failures.flatMap(({ description, mismatches }) =>
    mismatches.length === 0
      ? [`"${description}"`]
      : mismatches.map(({ path, message }) =>
          // Without a path it is an error of the run, which may list its causes on indented lines.
          path === ''
            ? `"${description}": ${message.replaceAll('\n  ', ' ')}`
            : `"${description}" at ${path}: ${message}`,
        ),
  );
  return lines.length === 0 ? ['The result names no interaction.'] : abridged(lines);
}

function abridged(lines: string[]): string[] {
  const hidden = lines.length - SHOWN_MISMATCHES;
  return hidden > 0 ? [...lines.slice(0, SHOWN_MISMATCHES), `and ${hidden} more (see --output json)`] : lines;
}

export function verifyCommand(
  row: RowPact & { providerVersion?: string; selectedByDefault?: boolean },
  brokerFlags: readonly string[],
): string {
  const selector = JSON.stringify({ consumer: row.consumer, consumerVersion: row.consumerVersion });
  return [
    ...['handfast', 'verify', '--provider', row.provider, '--provider-app-version', row.providerVersion ?? 'VERSION'],
    ...['--provider-base-url', 'URL', '--publish-verification-results'],
    ...(row.selectedByDefault ? [] : ['--consumer-version-selectors', selector]),
    ...brokerFlags,
  ]
    .map(shellWord)
    .join(' ');
}

function describeAbsence(
  provider: string,
  pact: string,
  { environment, tag, mainBranch }: Target,
  hasPassed: boolean,
): string {
  if (environment !== undefined) {
    const fact = `${provider} is not in ${environment}.`;
    return hasPassed ? fact : `${fact} Verify ${pact}, then deploy ${provider} and record that.`;
  }
  if (tag !== undefined) return `No version of ${provider} is tagged ${tag}. Tag one that has passed ${pact}.`;
  if (mainBranch)
    return `${provider} has no version on a main branch. Verify ${pact} with --provider-version-branch main.`;
  return `${provider} has no version yet. Verify ${pact} and publish the result.`;
}

export function describeWarning(warning: GateWarning): string {
  switch (warning.code) {
    case 'no-target':
      return 'Without --to-environment, this says nothing about what is deployed.';
    case 'no-version-number':
      return `Without --version, this may be about another version of ${warning.application} than the one you deploy.`;
    case 'lost-version':
      return (
        `No version of ${warning.application} reached the broker, so the answer cannot be yes. The official CLI drops ` +
        `--version=V and a --version that does not directly follow its --pacticipant. ` +
        `Write: --pacticipant ${shellWord(warning.application)} --version V`
      );
    case 'own-tests-failed':
      return `${warning.application} ${warning.version} failed its own tests of its OpenAPI document, so the answer cannot be yes.`;
    case 'broker-overruled':
      return 'The broker said yes, but not every version in question has a passing result.';
    case 'unknown-ignore': {
      const { application, version } = warning.ignore;
      return `The broker does not know the ignored ${application}${version === undefined ? '' : ` ${version}`}.`;
    }
    case 'unjudged-consumers': {
      const { consumers, tag } = warning;
      const [lack, advice] =
        tag === undefined
          ? ['on a main branch', '"handfast create-or-update-pacticipant --main-branch" names one.']
          : [`tagged ${tag}`, 'Is that the right tag? For an environment, use --to-environment.'];
      return `The pacts of ${consumers.join(', ')} were not judged, because no version is ${lack}. ${advice}`;
    }
    case 'tag-for-environment':
      return (
        `--to names a tag, which no version of ${warning.consumers.join(', ')} has. In the environment of that name, ` +
        `a live one stands in the way, so the answer cannot be yes. Use --to-environment ${shellWord(warning.tag)}`
      );
    case 'lookalike':
      return `No pact applies to "${warning.application}", whose name resembles "${warning.lookalike}". Is it misspelt?`;
    case 'older-versions-skipped':
      return `Some older versions of ${warning.provider} match the question but were not judged.`;
    case 'missing-pacts': {
      const { application, version, previousVersion, providers } = warning;
      const before = `${previousVersion} had ${plural(providers.length, 'provider')} (${providers.join(', ')})`;
      return `${application} ${version} has no pacts, although ${before}. Were they published?`;
    }
    case 'providers-gone': {
      const { application, version, previousVersion, providers } = warning;
      return (
        `${application} ${version} has no pact with ${providers.join(', ')}, although ${previousVersion} had, and nothing ` +
        'says that its pacts are all there are. Publish the rest, or confirm it with "handfast drop-provider".'
      );
    }
    case 'unrecorded-consumers':
      return (
        `The pacts of ${warning.consumers.join(', ')} were not judged, because no deployment or release is recorded in any ` +
        'environment. If a version is live, add "handfast record-deployment" to its pipeline.'
      );
    case 'evidence-unread':
      return `Missing pacts and unchecked schemas could not be looked for. ${warning.cause}`;
  }
}
