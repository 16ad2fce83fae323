import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { startStub } from '../../../src/cli/contracts/stub/start';
import { messageOf } from '../../../src/support/errors';
import { readTextFile } from '../../../src/support/files/read-files';
import { parseJson, stringifyJson, type Json } from '../../../src/support/json';
import { quickFolder } from '../../quick-folder';
import { send } from '../loopback';
import type { CaseResult, Suite } from '../suite';
import { explain, verifyTexts } from '../verifier/run-verification';

const text = z.string();
const common = { name: text, about: text, pact: z.custom<Json>(), expect: z.enum(['pass', 'fail']) };
const content = { headers: z.record(text, text.or(z.array(text))), body: text };

const Response = z.strictObject({ status: z.number(), ...content });
const Request = z.strictObject({ method: text, url: text, ...content });
const Case = z.discriminatedUnion('side', [
  z.strictObject({ side: z.literal('provider'), actual: Response, ...common }),
  z.strictObject({ side: z.literal('stub'), actual: Request, ...common }),
]);

interface Outcome {
  /** None if Handfast did not judge, which is neither a pass nor a fail. */
  verdict?: 'pass' | 'fail';
  details: string;
}

/** The cases of matching-cases.json, each over a real socket. */
export const matchingSuite: Suite = async (dataFolder) => {
  const file = join(dataFolder, 'matching-cases.json');
  const cases = z
    .array(Case)
    .nonempty()
    .safeParse(parseJson(readTextFile(file), file));
  if (!cases.success) throw new Error(`${file} is not a list of cases:\n${z.prettifyError(cases.error)}`);

  const results: CaseResult[] = [];
  for (const one of cases.data) {
    const { name, about, expect } = one;
    const pact = stringifyJson(one.pact);
    const judging = one.side === 'provider' ? askVerifier(pact, one.actual) : askStub(pact, one.actual);
    const { verdict, details } = await judging.catch((error: unknown): Outcome => ({ details: messageOf(error) }));
    results.push(verdict === expect ? { name } : { name, failure: `${about}\nIt should ${expect}, but: ${details}` });
  }
  return results;
};

async function askVerifier(pact: string, { status, headers, body }: z.infer<typeof Response>): Promise<Outcome> {
  const { interactions, errors } = await verifyTexts([pact], {
    app: (_request, response) => response.writeHead(status, headers).end(Buffer.from(body)),
  });
  if (errors.length > 0) return { details: errors.map(({ message }) => message).join('\n') };
  const [result] = interactions;
  const verdict = result?.status === 'passed' ? 'pass' : result?.status === 'failed' ? 'fail' : undefined;
  return { verdict, details: explain(result) };
}

async function askStub(pact: string, { method, url, headers, body }: z.infer<typeof Request>): Promise<Outcome> {
  const rawHeaders = Object.entries(headers).flatMap(([name, values]) => [values].flat().flatMap((one) => [name, one]));
  const folder = quickFolder('handfast-matching-');
  try {
    const file = join(folder, 'pact.json');
    writeFileSync(file, pact);
    const stub = await startStub([file], { port: 0 }, () => undefined);
    const answer = await send(stub.url, { method, target: url, rawHeaders, body: Buffer.from(body) }).finally(() =>
      stub.stop(),
    );
    const ownAnswer = answer.headers['x-handfast-stub'];
    const isServed = ownAnswer === undefined && answer.status === 200;
    return {
      verdict: isServed ? 'pass' : ownAnswer === 'no-match' ? 'fail' : undefined,
      details: `the stub answered ${answer.status} ${answer.body.toString()}`,
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
