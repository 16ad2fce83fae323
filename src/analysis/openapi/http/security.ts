import { isObject } from '../../../support/json';
import { keysOf, type OpenApiDocument, type Operation } from '../document';
import { finding, type Draft } from '../finding';
import type { Located } from '../place';
import { textsIn, valueAt } from '../values';
import type { Sent } from './parameters';

interface Credential {
  where: string;
  name: string;
  /** The first word of an Authorization header. */
  scheme?: string;
}

/** One of the operation's requirements must be met in full. */
export function securityFindings(document: OpenApiDocument, operation: Operation, sent: Sent): Draft[] {
  const own = document.child(operation.node, 'security');
  const security = own.value === undefined ? document.child(document.root, 'security') : own;
  const isSent = ({ where, name, scheme }: Credential): boolean =>
    (sent.get(where) ?? []).some(
      ([key, text]) =>
        key === (where === 'header' ? name.toLowerCase() : name) &&
        (scheme === undefined || text.toLowerCase().startsWith(`${scheme.toLowerCase()} `)),
    );
  const requirements = document.children(security).map(keysOf);
  const options = requirements.map((names) => names.flatMap((name) => credentialOf(document, name)));
  const met = requirements.filter((_, index) => options[index]?.every(isSent));
  const defined = keysOf(schemesOf(document));
  const [unknown, ...others] = met.map((names) => names.find((name) => !defined.includes(name)));
  if (unknown !== undefined && !others.includes(undefined)) {
    const cause = `The document requires the security scheme "${unknown}", and does not define it.`;
    return [finding('undecided', 'credentials-undocumented', [], security.place, cause)];
  }
  const isCertificate = (name: string): boolean =>
    valueAt(document.child(schemesOf(document), name).value, ['type']) === 'mutualTLS';
  if (met.length > 0 && met.every((names) => names.some(isCertificate))) {
    const cause = 'The document requires a client certificate, and a pact cannot show that the consumer has one.';
    return [finding('undecided', 'client-certificate', [], security.place, cause)];
  }
  const first = options[0]?.find((credential) => !isSent(credential));
  if (first === undefined || met.length > 0)
    return scopeFindings(document.children(security).filter((_, index) => options[index]?.every(isSent)));
  const wanted = [...new Set(options.map((option) => option.map(describe).join(' and ')))].join(', or ');
  const message = `The document requires credentials that the consumer does not send: ${wanted}.`;
  return [finding('error', 'credentials-required', [first.where, first.name], security.place, message)];
}

/** A pact cannot show what its token may do, so a scope matters only when it is newly asked for. */
function scopeFindings(met: Located[]): Draft[] {
  const [first = [], ...others] = met.map(({ value }) =>
    isObject(value) ? Object.values(value).flatMap(textsIn) : [],
  );
  return first
    .filter((scope) => others.every((scopes) => scopes.includes(scope)))
    .map((scope) => {
      const message = `The document requires the scope "${scope}", and a pact cannot show that the consumer has it.`;
      return { ...finding('undecided', 'scope-required', [], met[0]?.place, message), onlyIfNew: true };
    });
}

export function queryCredentials(document: OpenApiDocument): string[] {
  return keysOf(schemesOf(document))
    .flatMap((name) => credentialOf(document, name))
    .flatMap(({ where, name }) => (where === 'query' ? [name] : []));
}

function schemesOf(document: OpenApiDocument): Located {
  return document.child(document.root, 'components', 'securitySchemes');
}

/** None for a client certificate, which a pact cannot show, or for a scheme that is not defined. */
function credentialOf(document: OpenApiDocument, key: string): Credential[] {
  const { value } = document.child(schemesOf(document), key);
  if (!isObject(value)) return [];
  const { type, in: where, name, scheme } = value;
  if (type === 'mutualTLS') return [];
  if (type === 'apiKey' && typeof where === 'string' && typeof name === 'string') return [{ where, name }];
  return [{ where: 'header', name: 'Authorization', scheme: typeof scheme === 'string' ? scheme : 'Bearer' }];
}

function describe({ where, name, scheme }: Credential): string {
  return `the ${where === 'query' ? 'query parameter' : where} "${name}${scheme === undefined ? '' : `: ${scheme} …`}"`;
}
