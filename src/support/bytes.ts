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
