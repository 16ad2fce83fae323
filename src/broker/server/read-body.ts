import type { IncomingMessage } from 'node:http';
import { Refusal } from './refusal';

export const SMALL_BODY_BYTES = 256 * 2 ** 10;

const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;|$)/i;

export async function readBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  const { 'content-type': type = '', 'content-encoding': encoding } = request.headers;
  if (encoding !== undefined && encoding !== 'identity') throw new Refusal(415, 'Content-Encoding is not supported.');
  const body = await readBytes(request, limit);
  if (body.length > 0 && !JSON_TYPE.test(type)) throw new Refusal(415, 'Content-Type must be application/json.');
  return body;
}

/** Refuses as soon as the limit is known to be passed. Node discards the rest, so that the client gets to see why. */
export async function readBytes(request: IncomingMessage, limit: number): Promise<Buffer> {
  const tooLarge = (): Refusal => new Refusal(413, `The request body is larger than the limit of ${sizeOf(limit)}.`);
  if (Number(request.headers['content-length']) > limit) throw tooLarge();
  return new Promise<Buffer>((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limit) chunks.push(chunk);
      else reject(tooLarge());
    });
    request.once('end', () => resolve(Buffer.concat(chunks.splice(0))));
    const brokenOff = (): void => reject(new Refusal(400, 'The request was broken off.'));
    if (request.destroyed) brokenOff();
    else request.once('close', brokenOff);
  });
}

function sizeOf(bytes: number): string {
  return bytes < 2 ** 20 ? `${bytes / 2 ** 10} kB` : `${bytes / 2 ** 20} MB`;
}
