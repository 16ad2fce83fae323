import { Decoder } from './bytes';
import { codedError } from './errors';

/** The text of a JSON or YAML file as editors and shells save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array, source: string): string {
  const encoding = detectEncoding(bytes);
  try {
    return new Decoder(encoding, { fatal: true }).decode(bytes).replace(/^\uFEFF+/, '');
  } catch {
    const lenient = new Decoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf('\uFFFD')).split('\n').length;
    throw codedError(
      'invalid-encoding',
      `${source} is not valid ${encoding.toUpperCase()} at line ${line}. Save it as UTF-8.`,
    );
  }
}

function detectEncoding([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // These formats start with an ASCII character, so a zero beside it gives UTF-16 away.
  if (first !== 0 && second === 0) return 'utf-16le';
  if (first === 0 && second !== 0) return 'utf-16be';
  return 'utf-8';
}
