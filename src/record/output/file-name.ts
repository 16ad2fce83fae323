import { codedError } from '../../support/errors';

const MAX_FILE_NAME_BYTES = 255;

/** Whatever the names hold, the result is one visible file name, valid on every system. */
export function fileNameOf({ consumer, provider }: { consumer: string; provider: string }): string {
  const escape = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  const name = `${consumer}-${provider}.json`.replace(/^\.|[/\\:*?"<>|%]/g, escape);
  if (Buffer.byteLength(name) <= MAX_FILE_NAME_BYTES) return name;
  throw codedError('invalid-contract', `The names ${consumer} and ${provider} are too long for a file name.`);
}
