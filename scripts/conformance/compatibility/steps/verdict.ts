import type { InteractionResult } from 'handfast';
import assert from 'node:assert/strict';
import { own } from '../../../../src/support/json';
import { describeErrors, describeVerification } from '../../../../src/verify/report/lines';
import { PARTS } from '../engine-wording';
import { paramsOf } from '../parts';
import type { Call, Verification } from '../verification';
import { earlier, type Definition } from '../world';
import { consumerOf } from './provider';

const differsIn =
  (part: RegExp) =>
  ({ mismatches }: InteractionResult): boolean =>
    mismatches.some(({ path }) => part.test(path));

/** The engine's headings for what went wrong. */
const FAULTS: Record<string, (result: InteractionResult) => boolean> = {
  'Response status did not match': differsIn(PARTS.status),
  'Headers had differences': differsIn(PARTS.header),
  'Body had differences': differsIn(PARTS.body),
  'Metadata had differences': differsIn(PARTS.metadata),
  'State change request failed': ({ error }) => error?.code === 'setup-failed',
};

/** What a run of the verifier must have done. */
export function verdictSteps(verification: Verification): Definition[] {
  const { calls } = verification;
  const printed = (): string =>
    [...describeVerification(verification.report), ...describeErrors(verification.report.errors)].join('\n');
  const assertFault = (fault: string, statuses: string[]): void => {
    const hasFault = earlier(own(FAULTS, fault), `such heading as "${fault}"`);
    assert(
      verification.report.interactions.some((one) => statuses.includes(one.status) && hasFault(one)),
      printed(),
    );
  };
  const callsOf = (action: string, state: string): Call[] =>
    calls.filter((call) => call.action === action && call.state === state);
  return [
    [
      /the verification will be successful/,
      () => {
        const { success, interactions } = verification.report;
        assert(success, printed());
        const judged = interactions.filter(({ status }) => status === 'passed' || status === 'pending');
        assert.equal(judged.length, verification.pactCount);
      },
    ],
    [
      /the verification will NOT be successful/,
      () => {
        const { success, interactions, errors } = verification.report;
        // A pact that cannot be read fails a run too, and would prove nothing.
        const isProvidersFault = interactions.some(
          ({ status, error }) => status === 'failed' || error?.code === 'setup-failed',
        );
        assert(!success && isProvidersFault && errors.length === 0, printed());
      },
    ],
    [/the verification results will contain a "(.+)" error/, (_, fault) => assertFault(fault, ['failed', 'error'])],
    [/there will be a pending "(.+)" error/, (_, fault) => assertFault(fault, ['pending'])],
    [
      /a verification result will NOT be published back/,
      async () => {
        const { consumer } = earlier(verification.report.interactions[0], 'result');
        assert.deepEqual(await verification.publishedFor(consumer), []);
      },
    ],
    [
      /a (successful|failed) verification result will be published back for (?:the )?interaction \{(\d+)\}/,
      async (_, kind, number) =>
        assert.deepEqual(await verification.publishedFor(consumerOf(number)), [kind === 'failed' ? kind : 'passed']),
    ],
    [
      /the request to the provider will contain the header "(.+): (.+)"/,
      (_, name, value) =>
        assert.equal(calls.find(({ action }) => action === 'ask')?.headers?.[name.toLowerCase()], value),
    ],
    [
      /the provider state callback will be called before the verification is run/,
      () => assert.match(calls.map(({ action }) => action).join(' '), /^(setup ?)+(?!.*setup)/),
    ],
    [
      /the provider state callback will be called after the verification is run/,
      () => assert.match(calls.map(({ action }) => action).join(' '), /^(setup )*ask( teardown)+$/),
    ],
    [
      /the provider state callback will receive a (setup|teardown) call (?:with )?"(.*)" (?:as the provider state parameter|and the following parameters:)/,
      ({ rows }, action, state) =>
        assert.deepEqual(
          callsOf(action, state).map(({ params }) => params),
          [paramsOf(rows)],
        ),
    ],
    [
      /the provider state callback will NOT receive a teardown call/,
      () =>
        assert.deepEqual(
          calls.filter(({ action }) => action === 'teardown'),
          [],
        ),
    ],

    // The rest stand in for the suite's own steps. See exceptions.ts.
    [
      /the run stops with "(.+)", and names "(.+)"/,
      (_, code, name) => {
        const { success, errors } = verification.report;
        assert(!success && errors.some((error) => error.code === code && error.message.includes(name)), printed());
      },
    ],
    [/the report does not show "(.+)"/, (_, text) => assert.doesNotMatch(printed(), RegExp(text))],
  ];
}
