import { invalidOption } from './errors';

/** Undefined if the variable is unset or empty. Any word but true and false is refused, since it could mean either. */
export function switchIn(env: NodeJS.ProcessEnv, name: string): boolean | undefined {
  const word = env[name]?.trim().toLowerCase();
  if (!word) return undefined;
  if (word === 'true' || word === 'false') return word === 'true';
  throw invalidOption(`${name} must be true or false.`);
}
