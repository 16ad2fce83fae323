import { parameterOf } from './media-type';

export interface Part {
  name: string;
  content: Buffer;
  /** Set on files only. */
  filename?: string;
  contentType?: string;
}

// Browsers escape these three in a name, and nothing else.
const escapeName = (name: string): string => name.replace(/["\r\n]/g, encodeURIComponent);
const unescapeName = (name: string): string => name.replace(/%(22|0D|0A)/g, decodeURIComponent);

/** It depends on the parts alone, so that a pact's bytes do not change from run to run. */
function boundaryFor(parts: readonly Part[], boundary = 'handfast-boundary'): string {
  return parts.some(({ content }) => content.includes(boundary)) ? boundaryFor(parts, `${boundary}-x`) : boundary;
}

export function encodeMultipart(
  parts: readonly Part[],
  boundary = boundaryFor(parts),
): { bytes: Buffer; contentType: string } {
  const chunks = parts.flatMap(({ name, filename, contentType, content }) => {
    const file = filename === undefined ? '' : `; filename="${escapeName(filename)}"`;
    const type = contentType === undefined ? '' : `Content-Type: ${contentType}\r\n`;
    const head = `--${boundary}\r\nContent-Disposition: form-data; name="${escapeName(name)}"${file}\r\n${type}\r\n`;
    return [Buffer.from(head), content, Buffer.from('\r\n')];
  });
  return {
    bytes: Buffer.concat([...chunks, Buffer.from(`--${boundary}--\r\n`)]),
    contentType: `multipart/form-data; boundary=${boundary}`,
  };
}

/** Undefined if the bytes are not multipart under that content type. */
export function decodeMultipart(bytes: Buffer, contentType: string | undefined): Part[] | undefined {
  const boundary = parameterOf(contentType, 'boundary');
  if (!boundary) return undefined;
  // Latin-1 maps each byte to one character and back.
  const [, ...sections] = `\r\n${bytes.toString('latin1')}`.split(`\r\n--${boundary}`);
  if (!sections.pop()?.startsWith('--')) return undefined;
  const parts = sections.map((section) => decodePart(Buffer.from(section, 'latin1')));
  return parts.every((part) => part !== undefined) ? parts : undefined;
}

function decodePart(section: Buffer): Part | undefined {
  const end = section.indexOf('\r\n\r\n');
  const head = section.subarray(0, Math.max(end, 0)).toString();
  const disposition = /^content-disposition:(.*)$/im.exec(head)?.[1];
  const [name, filename] = [parameterOf(disposition, 'name'), parameterOf(disposition, 'filename')];
  if (name === undefined) return undefined;
  return {
    name: unescapeName(name),
    content: section.subarray(end + 4),
    filename: filename && unescapeName(filename),
    contentType: /^content-type:(.*)$/im.exec(head)?.[1]?.trim(),
  };
}
