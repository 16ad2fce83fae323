import type { ErrorCode } from '../../support/error-codes';
import { own } from '../../support/json';
import { printableLines } from '../../support/text';
import { DEFAULTS } from '../../verify/options';
import type { VerificationReport } from '../../verify/report';
import { isSuccessful } from '../../verify/report';
import { rerunByVariables } from '../../verify/report/interaction-result';
import { describeErrors, describeSuccess, describeVerification } from '../../verify/report/lines';
import { VerificationError } from '../../verify/report/verification-error';
import { runVerification } from '../../verify/verify';
import type { VerifierOptions } from './verifier';
import { toRuns } from './verifier-options';

/** Where pact-js passes and Handfast does not, the option that lets it pass. */
const RELAXED_BY: Partial<Record<ErrorCode, string>> = {
  'missing-state-handler': 'ignoreMissingStates: true',
  'missing-state-value': 'ignoreMissingStates: true',
  'setup-failed': 'ignoreStateErrors: true',
  'teardown-failed': 'ignoreStateErrors: true',
  'no-interactions': 'failIfNoPactsFound: false',
  'filter-matches-nothing': 'failIfNoPactsFound: false',
  'result-not-published': 'ignorePublishErrors: true',
};

/** Messages name a flag and an option of `verify()`, neither of which this user has. */
const PACT_JS_WORDING: [RegExp, string][] = [
  [/--ignore-no-pacts-error \(allowNoPacts\)/, 'failIfNoPactsFound: false'],
  [/--(request|state)-timeout \(\w+\)/, 'timeout'],
  [/, or wait longer with --ready-timeout \(readyTimeout\)/, ''],
  [/--ca-cert \(tls\.ca\)/, 'NODE_EXTRA_CA_CERTS, or set disableSslVerification: true'],
  [/--header \(headers\) or beforeRequest/, 'customProviderHeaders or requestFilter'],
  [/to messages, as an option of verify\(\) or an export of the --states module/, 'to messageProviders'],
  [/the --filter flags/, 'consumerFilters'],
  [/ or app\./, '.'],
  [/--[a-z-]+ \((provider\w*)\)/, '$1'],
  [/^Provider states were not set up, as asked/, 'Provider states were not set up, because there are no stateHandlers'],
];

export async function runVerifier(options: VerifierOptions): Promise<string> {
  const notices = new Set<string>();
  const runs = toRuns(options, process.env, (text) => notices.add(text));
  const { requestFilter, timeout } = options;
  // The provider's own time limit comes first, so that a slow provider is not blamed on the filter.
  const filterTimeout = (timeout || DEFAULTS.requestTimeout) + 1000;
  const filter = requestFilter && (await (await import('./request-filter')).startFilter(requestFilter, filterTimeout));
  const reports: VerificationReport[] = [];
  const forPactJs = { relay: filter?.relay, skipsMissing: options.failIfNoPactsFound === false };
  try {
    for (const run of runs) reports.push(await runVerification(run, rerunByVariables, forPactJs));
  } finally {
    filter?.stop();
  }
  const report = joinReports(reports, [...notices], options);
  const lines = report.success
    ? describeSuccess(report)
    : [...describeVerification(report), ...describeErrors(report.errors), ...adviceOn(report, options)];
  const text = printableLines(
    lines.map((line) => PACT_JS_WORDING.reduce((all, [from, to]) => all.replace(from, to), line)),
  );
  if (!report.success) throw new VerificationError(text, report);
  process.stderr.write(`${text}\n`);
  return text;
}

function joinReports(reports: VerificationReport[], notices: string[], options: VerifierOptions): VerificationReport {
  const isAllowed = ({ code }: { code: string }): boolean => {
    const option = own(RELAXED_BY, code) ?? '';
    if (option.startsWith('failIfNoPactsFound')) return options.failIfNoPactsFound === false;
    return option.startsWith('ignorePublishErrors') && options.ignorePublishErrors === true;
  };
  const all = reports.flatMap(({ errors }) => errors);
  const errors = all.filter((error) => !isAllowed(error));
  const interactions = reports.flatMap((report) => report.interactions);
  const allowed = all.filter(isAllowed).map(({ message }) => `This was allowed: ${message}`);
  return {
    success: isSuccessful(interactions, errors),
    provider: reports[0]?.provider,
    interactions,
    errors,
    notices: [...new Set([...notices, ...reports.flatMap((report) => report.notices), ...allowed])],
  };
}

function adviceOn({ errors, interactions }: VerificationReport, { providerStatesSetupUrl }: VerifierOptions): string[] {
  const codes = [...errors, ...interactions.flatMap(({ error }) => error ?? [])].map(({ code }) => code);
  const options = new Set(codes.flatMap((code) => own(RELAXED_BY, code) ?? []));
  // A states URL that refuses fails in pact-js too.
  if (providerStatesSetupUrl) options.delete('ignoreStateErrors: true');
  return [...options].map((option) => `pact-js would let this pass. To do the same, set ${option}.`);
}
