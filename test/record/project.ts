import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runBrokerCommand } from '../../scripts/conformance/gate/run-broker-command';
import { ROOT, run, scratchFolder } from '../support/recording';

export const JEST = [process.execPath, join(ROOT, 'node_modules/jest/bin/jest.js')];
export const VITEST = [process.execPath, join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--globals'];
export const MOCHA = [process.execPath, join(ROOT, 'node_modules/mocha/bin/mocha.js')];
export const HANDFAST = [process.execPath, join(ROOT, 'dist/cli/main.js')];

// The client is not `fetch`, whose first call costs a new process more than all the rest of its work.
const SUPPORT = `
const { contract } = require('handfast');
const http = require('node:http');
const request = (url) =>
  new Promise((resolve, reject) => http.get(url, (response) => response.resume().on('end', resolve)).on('error', reject));
exports.get = (description, { consumer = 'web', provider = 'api', state, path = '/', body = {}, client = request } = {}) =>
  [state ?? []]
    .flat()
    .reduce((start, name) => start.given(name), contract({ consumer, provider }).interaction(description))
    .request({ method: 'GET', path })
    .response({ status: 200, body })
    .run(({ url }) => client(url));
`;

const usersVariables = () =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(JEST|HANDFAST)_/.test(name)));

let jestHost: ChildProcess | undefined;
afterAll(async () => {
  if (jestHost?.kill()) await once(jestHost, 'exit');
});

/** A user's project in a scratch folder, with Handfast installed. Each of its files can call `get(description)`. */
export class Project {
  readonly root = scratchFolder();

  constructor(files: Record<string, string>, jestConfig: object = {}) {
    mkdirSync(join(this.root, 'node_modules'));
    symlinkSync(ROOT, join(this.root, 'node_modules/handfast'));
    this.writeRaw('support.js', SUPPORT);
    this.writeRaw(
      'package.json',
      JSON.stringify({ jest: { transform: {}, cacheDirectory: '<rootDir>/node_modules/.cache', ...jestConfig } }),
    );
    for (const [name, code] of Object.entries(files)) this.write(name, code);
  }

  write(name: string, code: string) {
    this.writeRaw(name, `const { get } = require('./support');\n${code}`);
  }

  writeRaw(name: string, text: string) {
    mkdirSync(dirname(join(this.root, name)), { recursive: true });
    writeFileSync(join(this.root, name), text);
  }

  run(...[program, ...args]: string[]) {
    return run(program, args, { cwd: this.root, env: usersVariables() });
  }

  /** Like `run(...JEST)`, in a process that serves all such runs of the test file, one at a time. */
  async jest(...args: string[]): Promise<{ code: number; output: string }> {
    jestHost ??= fork(join(__dirname, 'jest-host.js'), {
      env: usersVariables(),
      execArgv: [],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    jestHost.send({ cwd: this.root, args });
    const [outcome] = await once(jestHost, 'message');
    return outcome;
  }

  record(command: string[], ...flags: string[]) {
    return this.run(...HANDFAST, 'record', ...flags, '--', ...command);
  }

  /** Runs Handfast's command in this process, which is quicker. What a child of it prints is not in the output. */
  async handfast(...args: string[]) {
    const earlier = process.cwd();
    process.chdir(this.root);
    const { exitCode, stdout, stderr } = await runBrokerCommand(args).finally(() => process.chdir(earlier));
    return { code: exitCode, output: stdout + stderr };
  }

  /** The command that runs this code, which may await. */
  script(code: string) {
    this.write('script.js', `(async () => { ${code} })();`);
    return [process.execPath, 'script.js'];
  }

  recordScript(code: string, ...flags: string[]) {
    return this.handfast('record', ...flags, '--', ...this.script(code));
  }

  files(folder = 'pacts') {
    return existsSync(join(this.root, folder)) ? readdirSync(join(this.root, folder)).sort() : [];
  }

  text(name = 'pacts/web-api.json') {
    return readFileSync(join(this.root, name), 'utf8');
  }

  note(name?: string) {
    return JSON.parse(this.text(name)).metadata.handfast.recording;
  }

  descriptions(name?: string) {
    return JSON.parse(this.text(name)).interactions.map(({ description }) => description);
  }
}
