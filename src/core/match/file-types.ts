/** The `contentType` matcher, which goes by what bytes are, not by what they are called. */
import type * as MagicBytes from 'magic-bytes.js';
import { asUtf8 } from '../../support/bytes';
import { isJsonText } from '../../support/json';
import { mediaType } from '../pact/body/media-type';

const OTHER_NAMES: Record<string, string> = {
  'image/jpg': 'image/jpeg',
  'application/x-gzip': 'application/gzip',
  'application/x-zip-compressed': 'application/zip',
  'text/xml': 'application/xml',
};

const TEXT = /^text\/|[/+](json|xml|yaml|javascript|graphql|x-ndjson|x-www-form-urlencoded)$/;
const HAS_SIGNATURE = /^(image|audio|video|font)\/|[/+](pdf|zip|gzip)$|officedocument/;

export function isOfType(contentType: string, bytes: Uint8Array): boolean {
  const wanted = usualName(mediaType(contentType));
  if (wanted === 'application/octet-stream') return true;
  const found = typesOf(bytes);
  if (found.includes(wanted)) return true;
  if (wanted.endsWith('+json') || wanted.endsWith('+xml'))
    return found.includes(`application/${wanted.split('+').at(-1)}`);
  // Office files are ZIP archives, and their first bytes do not always say more.
  if (/officedocument|\+zip$/.test(wanted)) return found.includes('application/zip');
  if (HAS_SIGNATURE.test(wanted) || /^(application\/(json|xml)|text\/html)$/.test(wanted)) return false;
  // Nothing in the bytes marks such types as CSV or Protobuf. They pass unless they are plainly something else.
  return TEXT.test(wanted) ? found[0] === 'text/plain' : found[0] === undefined || found[0] === 'text/plain';
}

function usualName(type: string): string {
  return Object.hasOwn(OTHER_NAMES, type) ? (OTHER_NAMES[type] ?? type) : type;
}

/** The most telling first. Empty for bytes of no known type. */
export function typesOf(bytes: Uint8Array): string[] {
  const text = asUtf8(bytes)?.replace(/^\uFEFF/, '');
  // eslint-disable-next-line no-control-regex -- text has none of these
  if (text === undefined || /[\0-\x08\x0e-\x1a]|^%PDF-|^GIF8[79]a/.test(text)) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- few pacts need it, and it builds a table on loading
    const { filetypemime } = require('magic-bytes.js') as typeof MagicBytes;
    return filetypemime(bytes.subarray(0, 4096))
      .filter((type) => !TEXT.test(type))
      .map(usualName);
  }
  const start = text.slice(0, 1024);
  if (/^\s*[[{]/.test(start) && isJsonText(text)) return ['application/json', 'text/plain'];
  if (/^\s*<(!doctype html|html|head|body|div|p|h[1-6]|a|span|table)[\s>]/i.test(start))
    return ['text/html', 'text/plain'];
  return /^\s*<[?!a-z_]/i.test(start) && text.trimEnd().endsWith('>')
    ? ['application/xml', 'text/plain']
    : ['text/plain'];
}
