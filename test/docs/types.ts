import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run, scratchFolder } from '../support/recording';
import type { Block } from './pages';

const EXTENSIONS: Record<string, string> = { ts: 'ts', js: 'cjs' };
const COMPILER = join(ROOT, 'node_modules/typescript/bin/tsc');

/** Compiles all blocks in one run, each as a module beside `context/`. Gives the errors of each that is code. */
export async function typeErrors(blocks: Block[]): Promise<Map<Block, string[]>> {
  const folder = scratchFolder();
  cpSync(join(__dirname, 'context'), folder, { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/handfast'));
  for (const name of ['zod', 'nock', 'msw', 'playwright-core', '@types', '@pact-foundation']) {
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  }

  const sources = blocks.filter(({ language }) => language in EXTENSIONS);
  sources.forEach(({ language, code }, index) => {
    const whole = code.startsWith('.') ? `startedInteraction${code}` : code;
    writeFileSync(join(folder, `block-${index}.${EXTENSIONS[language]}`), whole);
  });
  const { code, output } = await run(process.execPath, [COMPILER, '--pretty', 'false'], { cwd: folder });
  const errors = output.split(/\n(?! )/).filter((error) => error !== '');
  // An error in the context could turn a name into `any`.
  const isSpoilt = errors.some((error) => !error.startsWith('block-')) || (code !== 0 && errors.length === 0);
  if (isSpoilt) throw new Error(`The compiler could not judge the blocks:\n${output}`);
  return new Map(sources.map((block, index) => [block, errors.filter((error) => error.startsWith(`block-${index}.`))]));
}
