import type { ZodType } from 'handfast-zod';
import type { ServerResponse } from 'node:http';
import type { Store } from '../database/store';
import type { ServerSettings } from './settings';

/** One request, after its credentials were accepted. */
export interface Call {
  store: Store;
  settings: ServerSettings;
  /** What the caller reaches this server by, without a closing slash. Every link starts with it. */
  baseUrl: string;
  /** The path and query beneath the base URL, as they were sent. */
  target: string;
  /** In the order sent. */
  query: URLSearchParams;
  /** The one application that the caller's token is limited to. */
  limitedTo?: string;
  /** A decoded part of the path. `*name` in the route takes several segments. */
  param(name: string): string;
  /** For a part in braces, which the path may leave out. */
  optionalParam(name: string): string | undefined;
  /** The body as it was sent. */
  text(): string;
  /** The JSON body. No body reads as `{}`, and one that does not fit is a 400 that names the fields. */
  body<T>(schema: ZodType<T>): T;
}

export interface Reply {
  /** 200 with a body, and 204 without. */
  status?: number;
  /** A string is sent as it is: as JSON, unless the headers give another type. */
  body?: object | string;
  headers?: Record<string, string>;
}

export interface Route {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** In Express's notation. The first route that matches answers. */
  path: string;
  needs: 'read' | 'write';
  /**
   * Whether a token that is limited to one application may call it: always, never, or if its application is listed.
   * A write lists only the application that it speaks for.
   */
  about: 'nobody' | 'everybody' | ((call: Call) => string[] | Promise<string[]>);
  /** It takes pacts or results, so the larger limit on bodies applies. */
  takesLargeBody?: boolean;
  /** Room on top of that, for a part of the body that has a limit of its own. */
  extraBodyBytes?: number;
  answer(call: Call): Reply | Promise<Reply>;
}

export function aboutParams(...names: string[]): Route['about'] {
  return (call) => names.map((name) => call.param(name));
}

/** The link to what was asked for. */
export function selfLink({ baseUrl, target }: Call): { href: string } {
  return { href: baseUrl + target };
}

export function send(response: ServerResponse, reply: Reply): void {
  const { body, status = body === undefined ? 204 : 200, headers } = reply;
  const text = typeof body === 'object' ? JSON.stringify(body) : body;
  response.writeHead(status, {
    // A cached yes could be out of date.
    'Cache-Control': 'no-store',
    Vary: 'Accept',
    'X-Content-Type-Options': 'nosniff',
    ...(status === 401 && { 'WWW-Authenticate': 'Basic realm="Handfast", charset="UTF-8"' }),
    ...(text !== undefined && {
      'Content-Type': 'application/hal+json; charset=utf-8',
      'Content-Length': Buffer.byteLength(text),
    }),
    ...headers,
  });
  response.end(text);
}
