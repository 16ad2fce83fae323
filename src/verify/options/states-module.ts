import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { StateHandlers } from '../../core/states/catalogue';
import { codedError, HandfastError, messageOf } from '../../support/errors';
import { isObject } from '../../support/json';
import type { MessageProducers } from '../provider/message-producer';
import type { Hooks } from './index';

const HOOKS: (keyof Hooks)[] = ['beforeAll', 'afterAll', 'beforeEach', 'afterEach', 'beforeRequest'];

export interface StatesModule {
  /** Undefined if the module has only producers. */
  states?: StateHandlers;
  messages?: MessageProducers;
  hooks?: Hooks;
}

/** The handlers are the module's default export. Any hooks, and `messages`, are exports of their own names. */
export async function loadStatesModule(file: string): Promise<StatesModule> {
  const refuse = (cause: string): HandfastError =>
    codedError('invalid-states', `Cannot load the states in ${file}: ${cause}`);
  const path = resolve(file);
  if (!existsSync(path)) throw refuse('there is no such file.');
  const exported = await importAnyModule(path).catch((error: unknown) => {
    throw refuse(messageOf(error).split('\nRequire stack:')[0] ?? '');
  });
  // Compiled from ESM to CommonJS and imported as ESM, a default export lies one level deeper.
  const module =
    isObject(exported) && isObject(exported.default) && exported.default.__esModule ? exported.default : exported;
  if (!isObject(module)) throw refuse('it must export an object of handlers.');
  const handlers = 'default' in module ? module.default : module;
  if (!isObject(handlers)) throw refuse('its default export must be an object of handlers.');
  if (Object.entries(handlers).some((entry) => isGroup('states', entry))) {
    throw refuse('the handlers must be its default export, not under the name "states".');
  }

  const isHook = ([name]: [string, unknown]): boolean => HOOKS.some((hook) => hook === name);
  const named = [...Object.entries(handlers), ...Object.entries(module)];
  const messages = named.findLast(isProducers)?.[1] as MessageProducers | undefined;
  const states = Object.entries(handlers).filter((entry) => !isHook(entry) && !isProducers(entry));
  return {
    states: messages && states.length === 0 ? undefined : (Object.fromEntries(states) as StateHandlers),
    messages,
    hooks: Object.fromEntries(named.filter(isHook)),
  };
}

function isProducers(entry: [string, unknown]): boolean {
  return isGroup('messages', entry);
}

/** Whether an export holds several functions under this name. A state may be called that too. */
function isGroup(group: string, [name, value]: [string, unknown]): boolean {
  return name === group && isObject(value) && !('setup' in value || 'teardown' in value);
}

/** TypeScript or JavaScript, CommonJS or ESM, with no build step. */
async function importAnyModule(path: string): Promise<unknown> {
  const { createJiti } = await import('jiti');
  return createJiti(path, { interopDefault: false, tsconfigPaths: true }).import(path);
}
