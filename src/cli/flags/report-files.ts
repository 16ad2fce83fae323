import { invalidOption } from '../../support/errors';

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
