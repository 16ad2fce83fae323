import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

export const ROOT = join(__dirname, '../..');

/** These would lead a command back to the checkout or to the user's own broker, or pass on the flags of `npm run`. */
const LEFT_OUT =
  /^(PACT_BROKER_|HANDFAST_|JEST_|GIT_|NODE_PATH$|NODE_OPTIONS$|npm_(?!config_)|npm_config_(local_prefix|ignore_scripts|loglevel)$)/;

const LIMIT_MS = 600_000;

/** A folder outside the checkout, and a shell's way of running commands in it. */
export class Folder {
  constructor(
    readonly path: string,
    private readonly variables: Record<string, string> = {},
    private readonly node = process.execPath,
  ) {
    mkdirSync(path, { recursive: true });
  }

  with(variables: Record<string, string>, node = this.node): Folder {
    return new Folder(this.path, { ...this.variables, ...variables }, node);
  }

  write(file: string, json: object): void {
    writeFileSync(join(this.path, file), JSON.stringify(json));
  }

  /** Gives standard output. Throws, with all that was printed, on any other exit code. */
  async run(command: string[], exitCode = 0): Promise<string> {
    const child = this.start(command);
    let [stdout, stderr] = ['', ''];
    child.stdout.setEncoding('utf8').on('data', (text: string) => (stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr += text));
    await once(child, 'close');
    if (child.exitCode === exitCode) return stdout;
    const ending = child.exitCode ?? child.signalCode;
    throw new Error(`${command.join(' ')} ended with ${ending}, not ${exitCode}:\n${stdout}${stderr}`);
  }

  /** Starts a service, which prints its URL when it is ready, and stops it after use. */
  async serving(command: string[], use: (url: string) => Promise<void>): Promise<void> {
    const child = this.start(command);
    const closed = once(child, 'close');
    let output = '';
    const url = new Promise<string>((resolve, reject) => {
      const read = (text: string): void => {
        const [found] = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec((output += text)) ?? [];
        if (found) resolve(found);
      };
      for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', read);
      closed.then(() => reject(new Error(`${command.join(' ')} ended:\n${output}`)), reject);
    });
    try {
      await use(await url);
    } finally {
      child.kill();
      await closed;
    }
  }

  private start([program = '', ...args]: string[]): ChildProcessWithoutNullStreams {
    const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !LEFT_OUT.test(name)));
    const outside = (process.env.PATH ?? '').split(delimiter).filter((folder) => !folder.startsWith(ROOT));
    const PATH = [dirname(this.node), join(this.path, 'node_modules/.bin'), ...outside].join(delimiter);
    const env = { ...inherited, PATH, PACT_DO_NOT_TRACK: 'true', SCARF_ANALYTICS: 'false', ...this.variables };
    // The timer of spawn's own `timeout` would hold this process open after a program was not found.
    const child = spawn(program, args, { cwd: this.path, env, signal: AbortSignal.timeout(LIMIT_MS) });
    child.stdin.end();
    return child;
  }
}
