/** The flags that several commands have. */

import { InvalidArgumentError, Option } from 'commander';
import { MISSING_PACTS_RULES } from '../../core/gate/question';
import { invalidOption } from '../../support/errors';
import { givenValue, requiredOption, singleOption } from './options';

export function applicationOption(): Option {
  return requiredOption('-a, --app <name>', 'the application');
}

export function versionOption(): Option {
  return requiredOption('-e, --version <version>', 'its version');
}

export function autoDetectOption(): Option {
  return new Option(
    '-r, --auto-detect-version-properties',
    'take what is not given of version, branch and build URL from CI variables, or else from git',
  );
}

export function tagsOption(): Option {
  return new Option('-t, --tag <tags...>', 'tags for the version: repeat the flag, or use spaces or commas').argParser(
    (value: string, previous: string[] | undefined) => [...(previous ?? []), ...value.split(',').map(givenValue)],
  );
}

/** How an OpenAPI document is read. */
export function documentOptions(): Option[] {
  return [
    singleOption(
      '--base-path <path>',
      "what the pacts' paths start with, in place of the servers' paths; / for nothing",
    ),
    new Option('--allow-remote-refs', 'fetch each $ref to an http(s) address'),
  ];
}

export function strictOption(): Option {
  return new Option('--strict', 'say yes only on full evidence');
}

export function missingPactsOption(): Option {
  const description = 'what a version without pacts gets, after one that had some (default: block)';
  return new Option('--missing-pacts <rule>', description).choices(MISSING_PACTS_RULES);
}

export function specOption(): Option {
  return new Option('--spec <3|4>', 'the Pact specification to write (default: 4)').argParser((text) => {
    if (!/^v?[34]$/i.test(text)) throw new InvalidArgumentError('Use 3 or 4.');
    return Number(text.slice(-1));
  });
}

/** The file for each format that `--report FORMAT=FILE` names. */
export function readReportFiles<Format extends string>(
  flags: readonly string[],
  formats: readonly Format[],
): Partial<Record<Format, string>> {
  const files: Partial<Record<Format, string>> = {};
  for (const text of flags) {
    const [, name, file] = /^(\w+)=(.+)$/s.exec(text) ?? [];
    const format = formats.find((known) => known === name);
    if (format === undefined) {
      const choices = formats.map((known) => `${known}=FILE`).join(', ');
      throw invalidOption(`--report takes ${choices.replace(/, (?!.*,)/, ' or ')}.`);
    }
    if (files[format] !== undefined) throw invalidOption('--report has one format twice.');
    files[format] = file;
  }
  return files;
}
