import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { StateHandlers } from '../catalogue/states';
import { HandfastError, messageOf } from '../errors';
import { isObject } from '../pact/json';
import type { Hooks } from './options';

const HOOKS: (keyof Hooks)[] = ['beforeAll', 'afterAll', 'beforeEach', 'afterEach', 'beforeRequest'];

/** The handlers are the module's default export, and any hooks are exports of their own names. */
export async function loadStatesModule(file: string): Promise<{ states: StateHandlers; hooks: Hooks }> {
  const refuse = (cause: string): HandfastError =>
    new HandfastError('invalid-states', `Cannot load the states in ${file}: ${cause}`);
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

  const isHook = ([name]: [string, unknown]): boolean => HOOKS.some((hook) => hook === name);
  return {
    states: Object.fromEntries(Object.entries(handlers).filter((entry) => !isHook(entry))) as StateHandlers,
    hooks: Object.fromEntries([...Object.entries(handlers), ...Object.entries(module)].filter(isHook)),
  };
}

/** TypeScript or JavaScript, CommonJS or ESM, with no build step. */
async function importAnyModule(path: string): Promise<unknown> {
  const { createJiti } = await import('jiti');
  return createJiti(path, { interopDefault: false, tsconfigPaths: true }).import(path);
}
