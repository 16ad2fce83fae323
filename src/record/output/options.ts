/** Where and how pact files are written. */
import { codedError, invalidOption } from '../../support/errors';

export interface OutputOptions {
  /** Where the pact files go. Default: `pacts`. */
  pactDir?: string;
  /** The Pact specification to write. Default: 4. */
  spec?: 3 | 4;
  /** Fail, and write nothing, while a schema allows a variant that no interaction shows. */
  requireVariants?: boolean;
  /** The tests that this run selects are all the contract tests there are. */
  whole?: boolean;
  /** Write nothing, and fail if the pact files are out of date. */
  check?: boolean;
}

export const DEFAULT_PACT_DIR = 'pacts';

const IS_VALID: Record<keyof OutputOptions, (value: unknown) => boolean> = {
  pactDir: (value) => typeof value === 'string' && value !== '',
  spec: (value) => value === 3 || value === 4,
  requireVariants: (value) => typeof value === 'boolean',
  whole: (value) => typeof value === 'boolean',
  check: (value) => typeof value === 'boolean',
};

/** For options from a runner's config, which no compiler has seen. */
export function checkOutputOptions(reporter: string, options: object): OutputOptions {
  for (const [name, value] of Object.entries(options)) {
    if (Object.hasOwn(IS_VALID, name) && IS_VALID[name as keyof OutputOptions](value)) continue;
    throw invalidOption(
      `${reporter} cannot use the option ${name}: ${JSON.stringify(value)}. ` +
        'It takes pactDir (a folder), spec (3 or 4), requireVariants, whole and check (true or false).',
    );
  }
  return options;
}

export interface Shard {
  index: number;
  count: number;
}

export function parseShard(text: string): Shard | undefined {
  const [index = 0, count = 0] = /^(\d{1,4})\/(\d{1,4})$/.exec(text)?.slice(1).map(Number) ?? [];
  return index >= 1 && index <= count ? { index, count } : undefined;
}

const MAX_FILE_NAME_BYTES = 255;

/** Whatever the names hold, the result is one visible file name, valid on every system. */
export function fileNameOf({ consumer, provider }: { consumer: string; provider: string }): string {
  const escape = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  const name = `${consumer}-${provider}.json`.replace(/^\.|[/\\:*?"<>|%]/g, escape);
  if (Buffer.byteLength(name) <= MAX_FILE_NAME_BYTES) return name;
  throw codedError('invalid-contract', `The names ${consumer} and ${provider} are too long for a file name.`);
}
