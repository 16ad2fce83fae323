/** Asks Pact's native engine for verdicts. It has been seen to run away, so it gets a process of its own. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isObject, stringifyJson, type JsonObject } from '../../src/support/json';
import { pactOf, type Pair } from './pair';

export interface EngineMismatch {
  type: string;
  path?: string;
  /** Of a query. */
  parameter?: string;
  mismatch?: string;
}

interface Report {
  errors: { mismatch: { interactionId?: string; mismatches?: EngineMismatch[] } }[];
  interactionResults: { interactionId?: string; result: string }[];
}

const BATCH_SIZE = 250;
const BATCH_TIMEOUT_MS = 45_000;

/** Takes one call at a time. */
export class Engine {
  private readonly folder = mkdtempSync(join(tmpdir(), 'handfast-oracle-'));
  private readonly child = this.start();
  private readonly ended = this.lastWords();

  /** For each pair its mismatches, of which a pass has none. Throws if the engine gives no verdict. */
  async judge(pairs: Pair[]): Promise<EngineMismatch[][]> {
    const verdicts = new Map<Pair, EngineMismatch[]>();
    for (const side of ['request', 'response']) {
      const waiting = pairs.filter((pair) => pair.side === side);
      while (waiting.length > 0) {
        const batch = waiting.splice(0, BATCH_SIZE);
        const found = await (side === 'request' ? this.judgeRequests(batch) : this.judgeResponses(batch));
        for (const [index, pair] of batch.entries()) verdicts.set(pair, found[index]);
      }
    }
    return pairs.map((pair) => verdicts.get(pair));
  }

  async close(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.ended;
    rmSync(this.folder, { recursive: true, force: true });
  }

  private start() {
    const noCertificates = join(this.folder, 'none.pem');
    writeFileSync(noCertificates, '');
    return fork(join(__dirname, 'engine-child.js'), [this.folder], {
      execArgv: [],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      // Nothing is inherited, so no proxy either. With a trust store, the engine would reload it for each interaction.
      env: {
        PACT_DO_NOT_TRACK: 'true',
        SCARF_ANALYTICS: 'false',
        SSL_CERT_FILE: noCertificates,
        SSL_CERT_DIR: join(this.folder, 'none'),
      },
    });
  }

  private async lastWords(): Promise<string> {
    let stderr = '';
    this.child.stderr.on('data', (chunk) => (stderr = (stderr + chunk).slice(-2000)));
    const [code, signal] = await once(this.child, 'close');
    return `The engine ended with ${signal ?? code}. ${stderr}`;
  }

  private judgeRequests(pairs: Pair[]): Promise<EngineMismatch[][]> {
    return this.run({ requests: pairs.map(({ expected, actual }) => ({ expected: forSetters(expected), actual })) });
  }

  private async judgeResponses(pairs: Pair[]): Promise<EngineMismatch[][]> {
    const report = await this.run<Report>({ pact: pactOf(pairs), answers: pairs.map(({ actual }) => actual) });
    return pairs.map((pair, index) => verdictIn(report, String(index), pair));
  }

  private async run<Reply>(task: object): Promise<Reply> {
    const replied = once(this.child, 'message', { signal: AbortSignal.timeout(BATCH_TIMEOUT_MS) });
    this.child.send(task);
    try {
      const [reply] = await Promise.race([replied, this.ended.then((words) => Promise.reject(new Error(words)))]);
      return reply;
    } catch (error) {
      this.child.kill('SIGKILL');
      throw error;
    }
  }
}

/** The mock takes its body and its rules as text. */
function forSetters({ body, matchingRules, ...rest }: JsonObject): object {
  const rules = stringifyJson(matchingRules);
  if (!isObject(body)) return { ...rest, rules };
  const { contentType, content } = body;
  return { ...rest, rules, contentType, body: contentType === 'application/json' ? stringifyJson(content) : content };
}

function verdictIn({ errors, interactionResults }: Report, id: string, pair: Pair): EngineMismatch[] {
  const own = errors.map(({ mismatch }) => mismatch).filter(({ interactionId = id }) => interactionId === id);
  const mismatches = own.flatMap((error) => error.mismatches ?? []);
  const passed = interactionResults.some(({ interactionId, result }) => interactionId === id && result === 'OK');
  if (passed ? own.length === 0 : mismatches.length > 0) return mismatches;
  throw new Error(`The engine gave no verdict on ${JSON.stringify(pair)}: ${JSON.stringify(own)}`);
}
