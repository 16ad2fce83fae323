import { fromLatin1, fromText, toLatin1, toText } from '../../../support/bytes';
import { parameterOf } from './media-type';

export interface Part {
  /** Outside a form a part has no name, and then its index stands here. */
  name: string;
  content: Uint8Array;
  /** Set on files only. */
  filename?: string;
  contentType?: string;
}

// Browsers escape these three in a name, and nothing else.
const escapeName = (name: string): string => name.replace(/["\r\n]/g, encodeURIComponent);
const unescapeName = (name: string): string => name.replace(/%(22|0D|0A)/g, decodeURIComponent);

/** It depends on the parts alone, so that a pact's bytes do not change from run to run. */
function boundaryFor(parts: readonly Part[], boundary = 'handfast-boundary'): string {
  return parts.some(({ content }) => toLatin1(content).includes(boundary))
    ? boundaryFor(parts, `${boundary}-x`)
    : boundary;
}

export function encodeMultipart(
  parts: readonly Part[],
  boundary = boundaryFor(parts),
): { bytes: Uint8Array; contentType: string } {
  const chunks = parts.flatMap(({ name, filename, contentType, content }) => {
    const file = filename === undefined ? '' : `; filename="${escapeName(filename)}"`;
    const type = contentType === undefined ? '' : `Content-Type: ${contentType}\r\n`;
    const head = `--${boundary}\r\nContent-Disposition: form-data; name="${escapeName(name)}"${file}\r\n${type}\r\n`;
    return [toLatin1(fromText(head)), toLatin1(content), '\r\n'];
  });
  return {
    bytes: fromLatin1(`${chunks.join('')}--${boundary}--\r\n`),
    contentType: `multipart/form-data; boundary=${boundary}`,
  };
}

/** Undefined if the bytes are not multipart under that content type. */
export function decodeMultipart(bytes: Uint8Array, contentType: string | undefined): Part[] | undefined {
  const boundary = parameterOf(contentType, 'boundary');
  if (!boundary) return undefined;
  const [, ...sections] = `\r\n${toLatin1(bytes)}`.split(`\r\n--${boundary}`);
  if (!sections.pop()?.startsWith('--')) return undefined;
  const parts = sections.map(decodePart);
  return parts.every((part) => part !== undefined) ? parts : undefined;
}

function decodePart(section: string, index: number): Part | undefined {
  const end = section.indexOf('\r\n\r\n');
  if (end === -1) return undefined;
  const head = toText(fromLatin1(section.slice(0, end)));
  const disposition = /^content-disposition:(.*)$/im.exec(head)?.[1];
  const [name = String(index), filename] = [parameterOf(disposition, 'name'), parameterOf(disposition, 'filename')];
  return {
    name: unescapeName(name),
    content: fromLatin1(section.slice(end + 4)),
    filename: filename && unescapeName(filename),
    contentType: /^content-type:(.*)$/im.exec(head)?.[1]?.trim(),
  };
}
