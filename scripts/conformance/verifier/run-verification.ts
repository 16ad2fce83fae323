import {
  VerificationError,
  verify,
  type InteractionResult,
  type VerificationReport,
  type VerifyOptions,
} from 'handfast';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Far below the defaults, so that a case that runs away costs little. */
const LIMITS = { requestTimeout: 5000 };

/** Verifies these pacts in their order, or with none the broker's, and gives the report whether or not it is a success. */
export async function verifyTexts(texts: string[], options: VerifyOptions): Promise<VerificationReport> {
  const folder = mkdtempSync(join(tmpdir(), 'handfast-conformance-'));
  const fileFor = (text: string, index: number): string => {
    const file = join(folder, `${index}.json`);
    writeFileSync(file, text);
    return file;
  };
  try {
    return await verify({ ...LIMITS, ...options, ...(texts.length > 0 && { pacts: texts.map(fileFor) }) });
  } catch (error) {
    if (error instanceof VerificationError) return error.report;
    throw error;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function explain(result: InteractionResult | undefined): string {
  if (result === undefined) return 'not run';
  const reasons = [...result.mismatches.map(({ path, message }) => `${path}: ${message}`), result.error?.message ?? []];
  return [result.status, ...reasons.flat()].join('\n');
}
