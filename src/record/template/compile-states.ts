import { namesIn } from '../../core/generate/state-values';
import type { HttpRequest, ProviderState } from '../../core/pact/model';
import { keysOf } from '../../core/schema/user-schema';
import type { StateDefinition } from '../../core/states/catalogue';
import { definitionOf, parseParams, type StateDefinitions } from '../../core/states/catalogue';
import { codedError } from '../../support/errors';
import { isObject, withPlainNumbers } from '../../support/json';
import { suggestion } from '../../support/nearest-name';
import { compileValue } from './compile-value';
import { refuse, type Context } from './compiled';

export function compileState(name: unknown, params: unknown, definitions: StateDefinitions | undefined): ProviderState {
  if (typeof name !== 'string' || name.trim() === '') throw refuse({ root: 'given()' }, 'needs the name of a state');
  const context: Context = { root: 'params', medium: 'json', side: 'request' };
  const { example, rules, checks } = compileValue(params ?? {}, context);
  if (!isObject(example) || rules.length + checks.length > 0) {
    throw refuse(context, `of the state "${name}" must be an object of plain values`);
  }
  // The handler gets the parameters as JSON, so that is the form to check.
  const received = withPlainNumbers(example);
  if (definitions && isObject(received)) parseParams(name, definitionOf(definitions, name), received);
  return { name, params: example };
}

/** Finds at the consumer what would otherwise fail only at the provider: a value that no given state supplies. */
export function checkInjectedValues(
  { generators }: HttpRequest,
  states: readonly ProviderState[],
  definitions: StateDefinitions | undefined,
): void {
  const { path, ...byName } = generators;
  const wanted = [path, ...Object.values(byName).flatMap((category) => Object.values(category))].flatMap((generator) =>
    isObject(generator) && generator.type === 'ProviderState' && typeof generator.expression === 'string'
      ? namesIn(generator.expression)
      : [],
  );
  const returned = states.map(({ name }) => definitions && returnedKeys(definitionOf(definitions, name)));
  if (returned.includes(undefined)) return;

  const available = [...returned.flatMap((keys) => keys ?? []), ...states.flatMap(({ params }) => Object.keys(params))];
  const missing = wanted.find((name) => !available.includes(name));
  if (missing === undefined) return;
  throw codedError(
    'unknown-state-value',
    `The request takes "${missing}" from a state, but no state given here returns it.${suggestion(missing, available)}`,
  );
}

/** Undefined if the schema does not list its keys. */
function returnedKeys({ returns }: StateDefinition): string[] | undefined {
  return returns === undefined ? [] : keysOf(returns);
}
