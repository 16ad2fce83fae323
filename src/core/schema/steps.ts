import type { Json } from '../../support/json';
import type { Step } from './json-schema';

const text = (change: (value: string) => string) => (value: unknown) => {
  if (typeof value !== 'string') throw new TypeError('not text');
  return change(value);
};

function finite(value: number): number {
  if (!Number.isFinite(value)) throw new RangeError('not finite');
  return value;
}

// A date becomes its milliseconds and a bigint a number, so that the numeric keywords can bound them.
const STEPS: Record<Step, (value: unknown) => Json> = {
  string: String,
  number: (value) => finite(Number(value)),
  boolean: Boolean,
  bigint: (value) => Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, Number(BigInt(value as string)))),
  date: (value) => finite(new Date(value as string).getTime()),
  trim: text((value) => value.trim()),
  toLowerCase: text((value) => value.toLowerCase()),
  toUpperCase: text((value) => value.toUpperCase()),
  cleanUrl: text((value) => value.trim().replace(/[\t\n\r]/g, '')),
  normalizeUrl: text((value) => new URL(value.trim()).href),
};

export function isStep(name: unknown): name is Step {
  return typeof name === 'string' && Object.hasOwn(STEPS, name);
}

/** The value after the steps, or undefined if it does not survive them. */
export function applySteps(steps: readonly Step[], value: Json): Json | undefined {
  try {
    return steps.reduce<Json>((current, step) => STEPS[step](current), value);
  } catch {
    return undefined;
  }
}
