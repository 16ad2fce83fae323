import type { IncomingMessage, ServerResponse } from 'node:http';
import { isIP } from 'node:net';
import { isLoopback } from '../../../broker/access/browsers';
import { Refusal } from '../../../broker/server/refusal';
import { INTERACTION_HEADER, STATE_HEADER } from '../../../stub/asked-states';
import { isPreflight } from '../../../stub/cross-origin';
import type { StubFlags } from './flags';

/** Refuses a web page that is neither local nor allowed, whether it calls across origins or by DNS rebinding. */
export function checkHostAndOrigin(
  { headers: { host = 'localhost', origin } }: IncomingMessage,
  flags: StubFlags,
): void {
  const { allowOrigin = [], allowHost = [] } = flags;
  const name = host.replace(/:\d*$/, '').toLowerCase();
  // Nobody can register an address, or a name without a dot such as a container's.
  const cannotBeRebound = isLoopback(name) || isIP(name) !== 0 || /^(\[[\da-f:.]+\]|[\w-]+)$/.test(name);
  const named = [flags.host, 'host.docker.internal', ...allowHost, ...allowOrigin.map(hostnameOf)];
  if (!cannotBeRebound && !named.some((one) => one?.toLowerCase() === name)) {
    throw new Refusal(403, `This stub does not answer as ${name}. To allow that, start it with --allow-host ${name}.`);
  }
  if (origin === undefined || isLoopback(hostnameOf(origin)) || origin === `http://${host}`) return;
  if (allowOrigin.includes(origin) || allowOrigin.includes('*')) return;
  throw new Refusal(
    403,
    `The origin ${origin} is not local. To allow it, start the stub with --allow-origin ${origin}.`,
  );
}

function hostnameOf(origin: string): string {
  return URL.canParse(origin) ? new URL(origin).hostname : '';
}

/** Comes after all other headers. A pact's own CORS headers are about the real provider, so these replace them. */
export function shareWithOrigin(request: IncomingMessage, response: ServerResponse): void {
  const { origin, 'access-control-request-method': method, 'access-control-request-headers': names } = request.headers;
  response.setHeader(
    'Vary',
    [response.getHeader('Vary') ?? [], 'Origin', STATE_HEADER, INTERACTION_HEADER].flat().join(', '),
  );
  if (origin === undefined) return;
  response.setHeader('Access-Control-Allow-Origin', origin).setHeader('Access-Control-Allow-Credentials', 'true');
  if (!isPreflight(request)) {
    const exposed = response.getHeaderNames().filter((name) => !name.startsWith('access-control-'));
    return void response.setHeader('Access-Control-Expose-Headers', exposed.join(', '));
  }
  response.setHeader('Access-Control-Allow-Methods', method ?? '');
  if (names !== undefined) response.setHeader('Access-Control-Allow-Headers', names);
  if ('access-control-request-private-network' in request.headers) {
    response.setHeader('Access-Control-Allow-Private-Network', 'true');
  }
}
