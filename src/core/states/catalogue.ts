import { codedError, HandfastError } from '../../support/errors';
import type { Json } from '../../support/json';
import { isObject, own } from '../../support/json';
import { fieldName } from '../../support/json-path';
import { suggestion } from '../../support/nearest-name';
import type { InputOf, OutputOf } from '../schema/input-type';
import { schemaMismatches } from '../schema/mismatches';
import type { Issue, Parsed } from '../schema/user-schema';
import { carrySchema, keysOf, libraryOf, parseWith, pathOfIssue } from '../schema/user-schema';
import { Validator } from '../schema/validator';

export interface StateDefinition {
  /** What `given` must pass, as the schema of an object. Left out, the state takes no parameters. */
  params?: object;
  /** What set-up gives back, as the schema of an object. Requests take these values with `fromState`. */
  returns?: object;
}

export type StateDefinitions = Record<string, StateDefinition>;

type Awaitable<T> = T | Promise<T>;
type ParamsOf<D> = D extends { params: infer S } ? OutputOf<S> : Record<string, never>;
type ReturnOf<D> = D extends { returns: infer S } ? InputOf<S> : unknown;
type Setup<D> = (params: ParamsOf<D>) => Awaitable<ReturnOf<D>>;

export type StateImplementations<D extends StateDefinitions> = {
  [Name in keyof D]: Setup<D[Name]> | { setup: Setup<D[Name]>; teardown?: (params: ParamsOf<D[Name]>) => unknown };
};

/** The parameter is `never` so that a handler may declare whatever it expects. */
type StateHook = (params: never) => unknown;

/** Handlers as pact-js takes them. `implement` gives the same shape. */
export type StateHandlers = Record<string, StateHook | { setup?: StateHook; teardown?: StateHook }>;

export interface StateCatalogue<D extends StateDefinitions = StateDefinitions> {
  readonly definitions: D;
  /** Pairs each state with its handler. The handlers check their parameters and what they return. */
  implement(handlers: StateImplementations<D>): StateHandlers;
}

/** Names the states that a provider can be put in, once, for its consumers' tests and its own verification. */
export function defineStates<const D extends StateDefinitions>(definitions: D): StateCatalogue<D> {
  for (const [name, definition] of Object.entries(definitions)) checkDefinition(name, definition);
  return { definitions, implement: (handlers) => implement(definitions, handlers) };
}

function checkDefinition(name: string, definition: unknown): void {
  const refuse = (cause: string): HandfastError => codedError('invalid-states', `The state "${name}" ${cause}.`);
  if (!isObject(definition)) throw refuse('must be defined as { params?, returns? }');
  for (const [key, value] of Object.entries(definition)) {
    if (key !== 'params' && key !== 'returns') throw refuse(`has the key "${key}", but takes only params and returns`);
    if (value !== undefined && libraryOf(value) === undefined) throw refuse(`needs a schema as its ${key}`);
  }
}

export function definitionOf(definitions: StateDefinitions, name: string): StateDefinition {
  const definition = own(definitions, name);
  if (definition !== undefined) return definition;
  const hint = suggestion(name, Object.keys(definitions));
  throw codedError('unknown-state', `The catalogue has no state "${name}".${hint}`);
}

/** The parameters as the state's handler receives them. */
export function parseParams(name: string, definition: StateDefinition, params: Record<string, unknown>): unknown {
  const refuse = (cause: string): HandfastError =>
    codedError('invalid-state-params', `The parameters of the state "${name}" are wrong: ${cause}`);
  const parsed = definition.params === undefined ? {} : parse(definition.params, params, refuse);
  // Parsers drop unknown keys, and a misspelt optional parameter would then set up another state than was meant.
  const isReshaped =
    definition.params !== undefined &&
    (keysOf(definition.params) === undefined || ('pipe' in definition.params && Array.isArray(definition.params.pipe)));
  const dropped =
    isObject(parsed) && !isReshaped ? Object.keys(params).filter((key) => !Object.hasOwn(parsed, key)) : [];
  if (dropped.length > 0) throw refuse(`it takes no ${dropped.map((key) => `"${key}"`).join(', ')}.`);
  return parsed;
}

function parse(schema: object, value: unknown, refuse: (cause: string) => HandfastError): unknown {
  const result = parseWith(schema, value) ?? parseAsCarried(schema, value as Json);
  if (result.issues === undefined) return result.value;
  const describe = (issue: Issue): string =>
    [issue.message, fieldName(pathOfIssue(issue))].filter(Boolean).join(' at ');
  throw refuse(`${result.issues.map(describe).join('; ')}.`);
}

function parseAsCarried(schema: object, value: Json): NonNullable<Parsed> {
  const mismatches = schemaMismatches(Validator.of(carrySchema(schema, value).schema), value);
  const issues = mismatches.map(({ at, expected }) => ({
    message: `Expected ${expected}`,
    path: at.filter((step) => typeof step !== 'object'),
  }));
  return issues.length === 0 ? { value } : { issues };
}

export interface StateHooks {
  setup: (params: unknown) => unknown;
  teardown: (params: unknown) => unknown;
}

/** One form for both ways of writing a handler. */
export function hooksOf(name: string, handler: unknown): StateHooks {
  const { setup, teardown } = isObject(handler) ? handler : { setup: handler, teardown: undefined };
  const given = [setup, teardown].filter((hook) => hook !== undefined);
  if (given.length === 0 || given.some((hook) => typeof hook !== 'function')) {
    throw codedError(
      'invalid-states',
      `The handler of the state "${name}" must be a function, or { setup, teardown } with functions.`,
    );
  }
  const bound = (hook: unknown) => (params: unknown) =>
    typeof hook === 'function' ? (hook.call(handler, params) as unknown) : undefined;
  return { setup: bound(setup), teardown: bound(teardown) };
}

function implement(definitions: StateDefinitions, handlers: Record<string, unknown>): StateHandlers {
  const missing = Object.keys(definitions).filter((name) => own(handlers, name) === undefined);
  if (missing.length > 0) {
    const names = missing.map((name) => `"${name}"`).join(', ');
    throw codedError('missing-state-handler', `These states of the catalogue have no handler: ${names}.`);
  }
  return Object.fromEntries(
    Object.entries(handlers).map(([name, handler]) => [
      name,
      checkedHooks(name, definitionOf(definitions, name), hooksOf(name, handler)),
    ]),
  );
}

function checkedHooks(name: string, definition: StateDefinition, hooks: StateHooks): StateHandlers[string] {
  return {
    async setup(params: Record<string, unknown> = {}) {
      const returned = await hooks.setup(parseParams(name, definition, params));
      if (definition.returns === undefined) return undefined;
      return parse(definition.returns, returned, (cause) =>
        codedError(
          'invalid-state-values',
          `The state "${name}" returned values that its catalogue does not allow: ${cause}`,
        ),
      );
    },
    teardown: (params: Record<string, unknown> = {}) => hooks.teardown(parseParams(name, definition, params)),
  };
}
