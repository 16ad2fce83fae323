import type { Writable } from 'node:stream';
import { printable } from '../../support/text';

export const LEVELS = ['info', 'warn', 'error'] as const;
export type Level = (typeof LEVELS)[number];

export type Log = (level: Level, event: string, fields?: Record<string, string | number | boolean | undefined>) => void;

const MAX_UNREAD_BYTES = 4 * 2 ** 20;

/** One JSON object a line. A reader that has gone or fallen behind costs lines, and never the server. */
export function jsonLog(stream: Writable, least: Level): Log {
  let dropped = 0;
  stream.on('error', () => undefined);
  return (level, event, fields) => {
    if (LEVELS.indexOf(level) < LEVELS.indexOf(least)) return;
    if (!stream.writable || stream.writableLength > MAX_UNREAD_BYTES) {
      dropped += 1;
      return;
    }
    const entry = { time: new Date().toISOString(), level, event, ...fields, droppedBefore: dropped || undefined };
    stream.write(`${printable(JSON.stringify(entry))}\n`);
    dropped = 0;
  };
}
