import { isAbsolute, join, relative } from 'node:path';
import { codeOf, messageOf, pointerTo } from '../support/errors';
import { printableLines } from '../support/text';

/** A long list is passed whole. Spread into arguments, it would overflow the stack. */
type Lines = (string | readonly string[])[];

/** The command's answer, on standard output. */
export function print(...lines: Lines): void {
  write(process.stdout, lines.flat());
}

/** Notices and errors go to standard error, so that the answer can be piped. */
export function notify(...lines: Lines): void {
  write(process.stderr, lines.flat());
}

/** Says where the manual explains each of these error codes. */
export function pointToManual(codes: readonly string[]): void {
  const folder = join(__dirname, '../..');
  const fromHere = relative(process.cwd(), folder) || '.';
  const shown = fromHere.startsWith('..') || isAbsolute(fromHere) ? folder : fromHere;
  notify([...new Set(codes)].map((code) => pointerTo(code, shown)));
}

function write(stream: NodeJS.WriteStream, lines: string[]): void {
  if (lines.length > 0) stream.write(`${printableLines(lines)}\n`);
}

export const EXIT = { yes: 0, no: 1, couldNotJudge: 2 } as const;

/** A reader such as `head` may leave early. The command then runs to its end, so that its exit code is still its verdict. */
export function surviveClosedOutput(): void {
  process.stderr.on('error', () => {});
  process.stdout.on('error', (error) => {
    if (codeOf(error) === 'EPIPE' || process.listeners('exit').includes(exitWithError)) return;
    notify(`handfast: Cannot write to standard output: ${messageOf(error)}. [unwritable-file]`);
    process.on('exit', exitWithError);
  });
}

/** The answer, such as a new token, was lost, so the command must not exit with 0. */
function exitWithError(): void {
  process.exitCode ||= EXIT.couldNotJudge;
}
