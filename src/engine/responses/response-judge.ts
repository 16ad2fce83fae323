import type { Mismatch } from '../../core/match/mismatch';
import { jsonOf } from '../../core/pact/body';
import {
  encodePath,
  toMultiMap,
  type ActualRequest,
  type ActualResponse,
  type HttpRequest,
  type HttpResponse,
} from '../../core/pact/model';
import { codedError, HandfastError } from '../../support/errors';
import { stringifyJson } from '../../support/json';
import { filledEmptyLists } from '../empty-lists';
import { toMismatches } from '../mismatches';
import { EngineProcess, EngineStopped, type EngineLimits } from './engine-process';
import { bodyForEngine, forEngine, HEADER_PREFIX } from './for-engine';
import type { Replay, Replayed } from './judge-protocol';
import { reworded } from './wording';

/** The engine's cost for one interaction grows with the size of the pact, and each run has a fixed cost. */
const BATCH_SIZE = 12;

interface Waiting {
  replay: (index: number) => Replay;
  capture: boolean;
  resolve: (result: Replayed) => void;
  reject: (error: unknown) => void;
}

/** Has the engine compare responses with a pact's, in a child process under a time and a memory limit. */
export class ResponseJudge {
  private process: EngineProcess | undefined;
  private readonly waiting: Waiting[] = [];
  private working: Promise<void> | undefined;
  private isClosed = false;

  constructor(private readonly limits: EngineLimits) {
    this.process = new EngineProcess(limits);
  }

  /** Empty only if the engine says that they match. Calls that come while it is busy are judged together. */
  async judge(expected: HttpResponse, actual: ActualResponse): Promise<Mismatch[]> {
    const both = forEngine(expected, actual);
    const result = await this.submit((index) => ({ request: `{"method":"GET","path":"/${index}"}`, ...both }), false);
    if (result.passed) return filledEmptyLists(expected, actual);
    if (result.mismatches.length === 0) throw couldNotJudge(result);
    const bodies = { expected: jsonOf(expected.body), actual: jsonOf(actual.body) };
    const withOwnNames = JSON.stringify(result.mismatches).replaceAll(HEADER_PREFIX, '');
    return (JSON.parse(withOwnNames) as Replayed['mismatches'])
      .flatMap((found) => toMismatches(found, bodies))
      .map((found) => ({ ...found, message: reworded(found.message) }));
  }

  /** The request as the engine sends it once its generators (random values, dates) have run. */
  async generate(template: HttpRequest): Promise<ActualRequest> {
    const { method, path, query, headers, body, generators } = template;
    const request = stringifyJson({
      method,
      path: encodePath(path),
      query,
      headers,
      generators,
      ...bodyForEngine(body),
    });
    const answer = { status: 200, headers: [], body: '' };
    const result = await this.submit(() => ({ request, response: '{"status":200}', answer }), true);
    if (result.request === undefined) throw couldNotJudge(result);
    const url = new URL(result.request.url, 'http://127.0.0.1');
    return {
      method,
      path: url.pathname,
      query: toMultiMap(url.searchParams),
      headers: toMultiMap(result.request.headers),
      body: body && { ...body, bytes: Buffer.from(result.request.body, 'base64') },
    };
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.process?.close();
    await this.working;
  }

  private submit(replay: Waiting['replay'], capture: boolean): Promise<Replayed> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ replay, capture, resolve, reject });
      this.working ??= this.work();
    });
  }

  private async work(): Promise<void> {
    while (this.waiting.length > 0) {
      const alone = this.waiting.slice(0, BATCH_SIZE).findIndex(({ capture }) => capture);
      await this.runBatch(this.waiting.splice(0, alone === -1 ? BATCH_SIZE : Math.max(alone, 1)));
    }
    this.working = undefined;
  }

  /** When a batch goes wrong as a whole, its members run alone, so that only the one at fault gets the error. */
  private async runBatch(batch: Waiting[]): Promise<void> {
    try {
      if (this.isClosed) throw new EngineStopped('was stopped', 'nothing');
      this.process ??= new EngineProcess(this.limits);
      const replays = batch.map(({ replay }, index) => replay(index));
      const results = await this.process.run({ replays, capture: batch.some(({ capture }) => capture) });
      const isUndecided = results.some(({ passed, mismatches }) => !passed && mismatches.length === 0);
      if (batch.length === 1 || !isUndecided) {
        return batch.forEach(({ resolve }, index) => resolve(results[index] ?? { mismatches: [] }));
      }
    } catch (error) {
      await this.process?.close();
      this.process = undefined;
      const isStopped = error instanceof EngineStopped;
      if (!isStopped || error.blame === 'nothing' || (batch.length === 1 && error.blame === 'this-request')) {
        const failure = isStopped ? codedError('engine-failed', `The Pact engine ${error.message}.`) : error;
        return batch.forEach(({ reject }) => reject(failure));
      }
    }
    for (const member of batch) await this.runBatch([member]);
  }
}

function couldNotJudge({ error = 'it gave no verdict' }: Replayed): HandfastError {
  return codedError('engine-failed', `The Pact engine could not judge it: ${error.replace(/\.$/, '')}.`);
}
