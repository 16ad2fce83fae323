import { z } from 'zod';
import { ApiError } from '../http/api-error';

/** Where a page ended: the sorted value of its last product, and that product's id to break ties. */
const Position = z.strictObject({ sort: z.string(), value: z.union([z.string(), z.number()]), id: z.int() });
type Position = z.infer<typeof Position>;

export function encodeCursor(position: Position): string {
  return Buffer.from(JSON.stringify(position)).toString('base64url');
}

export function decodeCursor(cursor: string, sort: string): Position {
  const position = readPosition(cursor);
  if (position?.sort === sort) return position;
  throw new ApiError('INVALID_CURSOR', 'The cursor must be the nextCursor of a page with the same sort.');
}

function readPosition(cursor: string): Position | undefined {
  try {
    return Position.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    return undefined;
  }
}
