/** Converts between the outcomes of interactions and what the broker protocol and the gate say of them. */
import { isObject, own, type Json, type JsonObject } from '../../support/json';
import { groupBy } from '../../support/lists';
import { interactionIdOf, interactionsIn, readPactDocument } from './pact-document';
import type { InteractionOutcome } from './verification';
import type { FailedInteraction } from '../../core/gate/facts';
import { HIDDEN, Secrets, isSecretPath } from '../../core/pact/secrets';
import type { StoredInteraction } from './queries/results';

/** The description of an outcome whose verifier gave none. */
export const UNNAMED = 'an interaction';

export function testResultOf(outcome: InteractionOutcome): object {
  const { id, description, success, mismatches, sides, error, checked, brokeSchema } = outcome;
  return {
    interactionId: id,
    interactionDescription: description,
    success,
    mismatches:
      mismatches.length === 0
        ? undefined
        : mismatches.map(({ path, message }, i) => ({ ...attributeOf(path), description: message, ...sides?.[i] })),
    exceptions: error === undefined ? undefined : [{ message: error }],
    checked,
    brokeSchema,
  };
}

export const HANDFAST = 'Handfast';

export function isHandfast(verifiedBy: Json | undefined): boolean {
  return isObject(verifiedBy) && own(verifiedBy, 'implementation') === HANDFAST;
}

/** Whether a failure of Handfast's may be one that no other verifier can see. In doubt it is. */
export function neededSchemas(outcomes: Pick<InteractionOutcome, 'success' | 'brokeSchema'>[]): boolean {
  const failures = outcomes.filter(({ success }) => !success);
  return failures.length === 0 || failures.some(({ brokeSchema }) => brokeSchema !== false);
}

/** `status`, `header.NAME` or a path into the body, in the broker's two fields. */
function attributeOf(path: string): { attribute: string; identifier?: string } {
  if (path.startsWith('$')) return { attribute: 'body', identifier: path };
  const dot = path.indexOf('.');
  return dot < 0 ? { attribute: path } : { attribute: path.slice(0, dot), identifier: path.slice(dot + 1) };
}

/** Verifiers send what they like, so this reads what it can. Whatever hints at a failure is one. */
export function outcomesOf(testResults: Json | undefined): InteractionOutcome[] {
  const tests = isObject(testResults) ? (own(testResults, 'tests') ?? testResults) : testResults;
  return objectsIn(tests).map((test) => {
    const sent = objectsIn(own(test, 'mismatches'));
    const sides = sent.map((mismatch) => ({
      expected: textOf(mismatch, 'expected'),
      actual: textOf(mismatch, 'actual'),
    }));
    const mismatches = sent.map((mismatch) => ({
      path: pathOf(textOf(mismatch, 'attribute'), textOf(mismatch, 'identifier')),
      message: textOf(mismatch, 'description') ?? 'It does not match',
    }));
    const errors = objectsIn(own(test, 'exceptions') ?? own(test, 'exception')).map(
      (exception) => textOf(exception, 'message') ?? 'The verifier met an error',
    );
    const claimsSuccess = (own(test, 'success') ?? true) === true && (own(test, 'status') ?? 'passed') === 'passed';
    return {
      id: textOf(test, 'interactionId'),
      description: textOf(test, 'interactionDescription') ?? textOf(test, 'testDescription') ?? UNNAMED,
      success: claimsSuccess && mismatches.length + errors.length === 0,
      mismatches,
      ...(sides.some(({ expected, actual }) => expected ?? actual) && { sides }),
      error: errors.length === 0 ? undefined : errors.join('; '),
      ...(typeof test.brokeSchema === 'boolean' && { brokeSchema: test.brokeSchema }),
    };
  });
}

function pathOf(attribute: string | undefined, identifier: string | undefined): string {
  if (attribute === 'body') return identifier ?? '$';
  return [attribute, identifier].filter((part) => part !== undefined).join('.');
}

function objectsIn(value: Json | undefined): JsonObject[] {
  return (Array.isArray(value) ? value : [value]).filter((item) => isObject(item));
}

function textOf(object: JsonObject, key: string): string | undefined {
  const value = own(object, key);
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** For a result of another broker, which names interactions by the `_id`s in its own copy of the pact. */
export function namedOutcomes(testResults: Json | undefined, served: JsonObject): InteractionOutcome[] {
  const byId = new Map(interactionsIn(served).map((interaction) => [own(interaction, '_id'), interaction]));
  return outcomesOf(testResults).map((outcome) => {
    const interaction = outcome.id === undefined ? undefined : byId.get(outcome.id);
    if (interaction === undefined) return outcome;
    return {
      ...outcome,
      id: interactionIdOf(interaction),
      description: textOf(interaction, 'description') ?? outcome.description,
    };
  });
}

/**
 * The embedded database hands out a pact as it was published, with no ids, and gets the outcomes in its order.
 * Where several have one description and none of them was left out, that order says which is which.
 */
export function withIdsOfTwins(outcomes: InteractionOutcome[], text: string): InteractionOutcome[] {
  const twins = [...groupBy(outcomes, ({ description }) => description)].filter(([, group]) => group.length > 1);
  if (twins.length === 0) return outcomes;
  const { json } = readPactDocument({ source: 'The pact', text });
  const inPact = groupBy(interactionsIn(json), (interaction) => own(interaction, 'description'));
  const ids = new Map(
    twins.flatMap(([description, group]) => {
      const written = inPact.get(description) ?? [];
      return written.length === group.length ? written.map((one, i) => [group[i], interactionIdOf(one)] as const) : [];
    }),
  );
  return outcomes.map((outcome) => ({ ...outcome, id: ids.get(outcome) ?? outcome.id }));
}

export function failuresOf(interactions: StoredInteraction[]): FailedInteraction[] {
  return interactions
    .filter(({ success }) => !success)
    .map(({ description, mismatches, error }) => ({
      description,
      mismatches: [...mismatches, ...(error === undefined ? [] : [{ path: '', message: error }])].map(
        ({ path, message }) => ({ path, message: withoutCredentials(path, message) }),
      ),
    }));
}

/** The gate's reasons end up in CI logs. Other verifiers hide nothing, and do not escape the values that they quote. */
function withoutCredentials(path: string, message: string): string {
  return new Secrets().hideIn(isSecretPath(path) ? message.replace(/['"].*/s, HIDDEN) : message);
}
