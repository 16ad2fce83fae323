/** Kinds of option, which refuse values that Commander would take. */

import { InvalidArgumentError, Option } from 'commander';

/** An unset CI variable leaves a flag with an empty value, or with the next flag as its value. */
export function givenValue(value: string): string {
  if (value.trim() === '') throw new InvalidArgumentError('It is empty. Is a variable unset?');
  if (/^(--|-[a-z]$)/i.test(value)) throw new InvalidArgumentError('It looks like a flag. Is a variable unset?');
  return value;
}

/** An option with one value. Commander would let the last of two win, and so make their order matter. */
export function singleOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser((value: string, previous: string | undefined) => {
    if (previous !== undefined && previous !== value)
      throw new InvalidArgumentError('It was given another value already.');
    return givenValue(value);
  });
}

export function requiredOption(flags: string, description: string): Option {
  return singleOption(flags, description).makeOptionMandatory();
}

export function repeatableOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser((value: string, previous: string[] = []) => [
    ...previous,
    givenValue(value),
  ]);
}

/** Any value is taken, because Commander quotes one that is refused. */
export function secretListOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser((value: string, previous: string[] = []) => [...previous, value]);
}

export function wholeNumberOption(flags: string, description: string, [least, most]: [number, number]): Option {
  return new Option(flags, description).argParser((text: string) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  });
}

export function example(command: string): string {
  return `\nExample:\n  handfast ${command}`;
}
