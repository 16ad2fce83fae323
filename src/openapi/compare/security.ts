import { HandfastError } from '../../errors';
import { isObject } from '../../pact/json';
import { keysOf, type OpenApiDocument, type Operation } from '../document';
import { issue, type Issue } from './issue';
import type { Sent } from './parameters';

interface Credential {
  where: string;
  name: string;
  /** The first word of an Authorization header. */
  scheme?: string;
}

/** One of the operation's requirements must be met in full. */
export function securityIssues(document: OpenApiDocument, operation: Operation, sent: Sent): Issue[] {
  const own = document.child(operation.node, 'security');
  const security = own.value === undefined ? document.child(document.root, 'security') : own;
  const isSent = ({ where, name, scheme }: Credential): boolean =>
    (sent.get(where) ?? []).some(
      ([key, text]) =>
        key === (where === 'header' ? name.toLowerCase() : name) &&
        (scheme === undefined || text.toLowerCase().startsWith(`${scheme.toLowerCase()} `)),
    );
  const options = document
    .children(security)
    .map((option) => keysOf(option).flatMap((name) => credentialOf(document, name)));
  const first = options[0]?.find((credential) => !isSent(credential));
  if (first === undefined || options.some((option) => option.every(isSent))) return [];
  const wanted = [...new Set(options.map((option) => option.map(describe).join(' and ')))].join(', or ');
  const message = `The document requires credentials that the consumer does not send: ${wanted}.`;
  return [issue('error', 'credentials-required', `request.${first.where}.${first.name}`, security.place, message)];
}

export function queryCredentials(document: OpenApiDocument): string[] {
  return keysOf(document.child(document.root, 'components', 'securitySchemes'))
    .flatMap((name) => credentialOf(document, name))
    .flatMap(({ where, name }) => (where === 'query' ? [name] : []));
}

/** None for a client certificate, which a pact cannot show. */
function credentialOf(document: OpenApiDocument, key: string): Credential[] {
  const { value, place } = document.child(document.root, 'components', 'securitySchemes', key);
  if (!isObject(value))
    throw new HandfastError('invalid-openapi', `${String(place)}: this security scheme is not defined.`);
  const { type, in: where, name, scheme } = value;
  if (type === 'mutualTLS') return [];
  if (type === 'apiKey' && typeof where === 'string' && typeof name === 'string') return [{ where, name }];
  return [{ where: 'header', name: 'Authorization', scheme: typeof scheme === 'string' ? scheme : 'Bearer' }];
}

function describe({ where, name, scheme }: Credential): string {
  return `the ${where === 'query' ? 'query parameter' : where} "${name}${scheme === undefined ? '' : `: ${scheme} …`}"`;
}
