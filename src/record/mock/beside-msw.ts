import { createRequire } from 'node:module';
import { join } from 'node:path';
import { messageOf } from '../../support/errors';

/** A running msw server takes requests to the mock too, where one of its handlers fits or it refuses all others. */
export function besideMsw(): string[] {
  try {
    createRequire(join(process.cwd(), 'package.json')).resolve('msw/package.json');
  } catch {
    return [];
  }
  return [
    "If an msw server is listening, it may have taken the request. Import throughMsw from 'handfast/msw', and give contract() this option:",
    "  mock: throughMsw(server, 'https://your-api.example')",
  ];
}

export function isFromMsw(error: unknown): boolean {
  return [error, (error as Error | undefined)?.cause].some((one) =>
    /\[MSW\]|fetch failed|Network Error/.test(messageOf(one)),
  );
}
