import { plural, shellWord } from '../support/text';
import type { Migration } from './migrate';

export function describeMigration({ changed, left, commands }: Migration, isDryRun = false): string[] {
  const files = plural(changed.length, 'file');
  const summary = isDryRun
    ? `${files} would change. Nothing was written.`
    : `Moved the imports of ${files} to Handfast.`;
  const inFolder = ({ folder, command }: Migration['commands'][number]): string =>
    folder === '' ? `  ${command}` : `  (cd ${shellWord(folder)} && ${command})`;
  return [
    ...changed.flatMap((file) => (isDryRun ? diffOf(file) : `Changed ${file.path}`)),
    changed.length > 0 ? summary : 'There is no import of pact-js to move.',
    ...(left.length > 0
      ? ['', 'Not moved:', ...left.map(({ path, line, reason }) => `  ${path}:${line} ${reason}`)]
      : []),
    ...(commands.length > 0 ? ['', 'Next, run:', ...commands.map(inFolder)] : []),
  ];
}

/** No edit adds or removes a line, so the lines pair up. */
function diffOf({ path, before, after }: Migration['changed'][number]): string[] {
  const linesOf = (text: string): string[] =>
    text
      .replace(/^\uFEFF/, '')
      .replaceAll('\t', '  ')
      .split(/\r?\n/);
  const lines = linesOf(after);
  const hunks = linesOf(before).flatMap((line, index) =>
    line === lines[index] ? [] : [`@@ -${index + 1} +${index + 1} @@`, `-${line}`, `+${lines[index]}`],
  );
  return [`--- a/${path}`, `+++ b/${path}`, ...hunks];
}
