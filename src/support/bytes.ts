import { codedError } from './errors';

/** Bytes and text, in Node and in browsers. Node's Buffer does the work where there is one, as it is much quicker. */
const NodeBuffer = (globalThis as { Buffer?: typeof Buffer }).Buffer;

/** Jest's jsdom has Node's modules, but not this global. */
export const Decoder: typeof TextDecoder =
  (globalThis as { TextDecoder?: typeof TextDecoder }).TextDecoder ?? process.getBuiltinModule('node:util').TextDecoder;

export const NO_BYTES: Uint8Array = fromText('');

export function fromText(text: string): Uint8Array {
  return NodeBuffer?.from(text) ?? new TextEncoder().encode(text);
}

const lenient = new Decoder('utf-8', { ignoreBOM: true });
const strict = new Decoder('utf-8', { ignoreBOM: true, fatal: true });

/** As UTF-8, with a replacement character for whatever is not. */
export function toText(bytes: Uint8Array = NO_BYTES): string {
  return lenient.decode(bytes);
}

/** Undefined if the bytes are not UTF-8. */
export function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strict.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Latin-1 maps each byte to one character and back. */
export function toLatin1(bytes: Uint8Array): string {
  return NodeBuffer?.from(bytes).toString('latin1') ?? Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

export function fromLatin1(text: string): Uint8Array {
  return NodeBuffer?.from(text, 'latin1') ?? Uint8Array.from(text, (character) => character.charCodeAt(0));
}

export function toBase64(bytes: Uint8Array): string {
  return NodeBuffer?.from(bytes).toString('base64') ?? btoa(toLatin1(bytes));
}

export function fromBase64(text: string): Uint8Array {
  return NodeBuffer?.from(text, 'base64') ?? fromLatin1(atob(text));
}

export function isSameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return NodeBuffer ? NodeBuffer.compare(a, b) === 0 : a.length === b.length && a.every((byte, i) => byte === b[i]);
}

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
