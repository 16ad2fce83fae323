import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Folder, ROOT } from '../../scripts/package/folder';
import { scratchFolder } from '../support/recording';
import type { Block } from './pages';

const BROKER = 'http://127.0.0.1:9292';

/** A test reaches no registry, so npm links this checkout. test/package covers the tarball. */
const NPM = `
npm() {
  case $1 in
    ci) ;;
    pack) touch handfast-0.tgz ;;
    init) echo '{}' > package.json ;;
    install) test -f "$3" && mkdir node_modules && ln -s "$CHECKOUT" node_modules/handfast &&
      ln -s "$CHECKOUT/node_modules/zod" node_modules/zod ;;
    *) return 127 ;;
  esac
}
npx() { $LAUNCH node "node_modules/$1/dist/cli/main.js" "\${@:2}"; }`;

/** Each block has a shell of its own, which takes over the folder and the variables of the one before. */
const RESUME = '. "$STATE"; exec 2>&1';
const SAVE = `trap '{ export -p; printf "cd %q" "$PWD"; } > "$STATE"' EXIT`;

/**
 * Does what a reader does. A `js` block is saved under the name in its first line. An `sh` block is run, and must exit
 * with 0 or as its last comment says. A `text` block must be in that output, where `…` stands for anything.
 */
export async function follow(blocks: Block[]): Promise<void> {
  const scratch = scratchFolder();
  const variables = { CHECKOUT: ROOT, STATE: join(scratch, 'state.sh'), PACT_BROKER_PORT: '0' };
  const terminal = new Folder(join(scratch, 'checkout'), variables);
  const shell = (...lines: string[]) => ['bash', '-ec', [NPM, RESUME, ...lines].join('\n')];
  writeFileSync(variables.STATE, '');

  async function from([block, ...rest]: Block[], broker: string, output: string): Promise<void> {
    if (block === undefined) return;
    const { language, place } = block;
    const code = block.code.replaceAll(BROKER, broker);
    const [, file] = /^\/\/ (\S+)\n/.exec(code) ?? [];
    if (language === 'sh' && code.includes('handfast serve')) {
      return terminal.serving(shell('LAUNCH=exec', code), (url) => from(rest, url, ''));
    }
    if (language === 'sh') {
      const [, exitCode = 0] = /# exits (\d)\n$/.exec(code) ?? [];
      return from(rest, broker, await terminal.run(shell(SAVE, code), Number(exitCode)));
    }
    if (language === 'js' && file !== undefined) writeFileSync(join(scratch, 'tour', file), code);
    else if (language !== 'text') throw new Error(`${place} is no file, command or output.`);
    else if (!shows(output, code)) throw new Error(`${place} is not what was printed:\n${output}`);
    return from(rest, broker, output);
  }
  // Until the page has started its own broker, its address leads nowhere.
  return from(blocks, 'no-broker-yet', '');
}

/** Test runners indent what they report. */
function shows(output: string, expected: string): boolean {
  const unindented = (text: string) => text.replace(/^ +/gm, '');
  const parts = unindented(expected).split('…');
  return new RegExp(parts.map((part) => part.replace(/[^\w\s]/g, '\\$&')).join('.*')).test(unindented(output));
}
