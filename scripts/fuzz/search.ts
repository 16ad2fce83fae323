import * as fc from 'fast-check';
import type { Outcome } from './target';

export interface Finding {
  signature: string;
  detail: string;
  /** Shrunk, as far as the signature stays. */
  input: Buffer;
}

export interface Result {
  read: number;
  refused: number;
  findings: Finding[];
}

const MAX_SHRINKS = 100;
const MAX_SHRINK_MS = 20_000;

/** Tries `runs` inputs. It goes on after a finding, and reports each signature once. */
export async function search(
  inputs: fc.Arbitrary<Buffer>,
  run: (input: Buffer) => Promise<Outcome>,
  { seed, runs }: { seed: number; runs: number },
): Promise<Result> {
  const result: Result = { read: 0, refused: 0, findings: [] };
  for (let left = runs; left > 0;) {
    let found: Finding | undefined;
    let [shrinks, deadline] = [0, Infinity];
    const holds = async (input: Buffer): Promise<boolean> => {
      if (found && (++shrinks > MAX_SHRINKS || Date.now() > deadline)) return true;
      const outcome = await run(input);
      if (!found) left -= 1;
      if (outcome.kind !== 'finding') {
        if (!found) result[outcome.kind] += 1;
        return true;
      }
      const { signature, detail } = outcome;
      if (found ? found.signature !== signature : result.findings.some((one) => one.signature === signature))
        return true;
      if (!found) deadline = Date.now() + MAX_SHRINK_MS;
      found = { signature, detail, input };
      return false;
    };
    const report = await fc.check(fc.asyncProperty(inputs, holds), {
      seed: seed + result.findings.length * 1_000_003,
      numRuns: left,
    });
    if (found) result.findings.push(found);
    else if (report.failed) throw report.errorInstance;
  }
  return result;
}
