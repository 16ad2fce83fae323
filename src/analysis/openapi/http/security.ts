import { isObject } from '../../../support/json';
import { keysOf, type OpenApiDocument } from '../document';
import { finding, type Draft } from '../finding';
import type { Located } from '../place';
import { fieldsOf } from '../references';
import { textsIn, valueAt } from '../values';
import type { Call } from './call';
import type { Sent } from './parameters';

export interface Credential {
  where: string;
  name: string;
  /** The first word of an Authorization header. */
  scheme?: string;
}

/** One way to be let in. All of it must be met. */
interface Requirement {
  schemes: string[];
  credentials: Credential[];
  scopes: string[];
  missing: Credential | undefined;
}

const NO_REQUIREMENT: Requirement = { schemes: [], credentials: [], scopes: [], missing: undefined };

function securityOf({ document, operation }: Call): Located {
  const own = document.child(operation.node, 'security');
  return own.value === undefined ? document.child(document.root, 'security') : own;
}

function requirementsOf(call: Call, sent: Sent): Requirement[] {
  const isSent = ({ where, name, scheme }: Credential): boolean =>
    (sent.get(where) ?? []).some(
      ([key, text]) =>
        key === (where === 'header' ? name.toLowerCase() : name) &&
        (scheme === undefined || text.toLowerCase().startsWith(`${scheme.toLowerCase()} `)),
    );
  return call.document.children(securityOf(call)).map((node) => {
    const schemes = keysOf(node);
    const credentials = schemes.flatMap((name) => credentialOf(call.document, name));
    const scopes = Object.values(fieldsOf(node)).flatMap(textsIn);
    return { schemes, credentials, scopes, missing: credentials.find((credential) => !isSent(credential)) };
  });
}

export function securityFindings(call: Call, sent: Sent): Draft[] {
  const { document, earlier } = call;
  const [all, { place }] = [requirementsOf(call, sent), securityOf(call)];
  const met = all.filter(({ missing }) => missing === undefined);
  const asked = all.filter(hasCredentials);
  const wanted = [...new Set(asked.map(({ credentials }) => credentials.map(describe).join(' and ')))].join(', or ');
  if (met.length === 0) {
    const message = `The document requires credentials that the consumer does not send: ${wanted}.`;
    const missing = all[0]?.missing;
    return missing ? [finding('error', 'credentials-required', [missing.where, missing.name], place, message)] : [];
  }

  const doubts: Draft[] = [];
  const doubt = (code: string, message: string): number => doubts.push(finding('undecided', code, [], place, message));
  const defined = keysOf(schemesOf(document));
  const [unknown, ...others] = met.map(({ schemes }) => schemes.find((name) => !defined.includes(name)));
  if (unknown !== undefined && !others.includes(undefined)) {
    doubt(
      'credentials-undocumented',
      `The document requires the security scheme "${unknown}", and does not define it.`,
    );
  }
  const isCertificate = (name: string): boolean =>
    valueAt(document.child(schemesOf(document), name).value, ['type']) === 'mutualTLS';
  if (met.every(({ schemes }) => schemes.some(isCertificate))) {
    doubt(
      'client-certificate',
      'The document requires a client certificate, and a pact cannot show that the consumer has one.',
    );
  }
  if (earlier === undefined || [401, 403].includes(call.interaction.response.status)) return doubts;

  const before = requirementsOf(earlier, sent).filter(({ missing }) => missing === undefined);
  const known = met.filter(hasCredentials);
  if (before.some(hasCredentials) && known.length === 0 && asked.length > 0) {
    doubt(
      'credentials-ignored',
      `The consumer's credentials are no longer read, so it is anonymous. The document takes ${wanted}.`,
    );
    return doubts;
  }
  // A pact cannot show what its token may do. It is only known to have met one of the earlier requirements.
  const earlierSchemes = keysOf(schemesOf(earlier.document));
  const isEnough = (held: Requirement): boolean =>
    (hasCredentials(held) && known.length > 0 ? known : met).some((one) => isMetBy(one, held, earlierSchemes));
  if (!(before.length === 0 ? [NO_REQUIREMENT] : before).every(isEnough)) {
    const nameOf = ({ scopes, schemes }: Requirement): string =>
      (scopes.length > 0 ? 'the scope ' : 'the scheme ') +
      (scopes.length > 0 ? scopes : schemes).map((name) => `"${name}"`).join(' and ');
    doubt(
      'scope-required',
      `The document requires ${(known.length > 0 ? known : met).map(nameOf).join(', or ')}, and a pact cannot show that the consumer has it.`,
    );
  }
  return doubts;
}

function hasCredentials({ credentials }: Requirement): boolean {
  return credentials.length > 0;
}

/** Two schemes that were both there and read the same header, as for users and for administrators, take other tokens. */
function isMetBy(asked: Requirement, held: Requirement, earlierSchemes: string[]): boolean {
  const isOtherScheme = asked.schemes.some((name) => !held.schemes.includes(name) && earlierSchemes.includes(name));
  const readsSame = asked.credentials.map(describe).join() === held.credentials.map(describe).join();
  return (
    !(isOtherScheme && readsSame && hasCredentials(held)) && asked.scopes.every((scope) => held.scopes.includes(scope))
  );
}

/** What the operation's own requirements read from a request. */
export function credentialsAskedBy(call: Call, sent: Sent): Credential[] {
  return requirementsOf(call, sent).flatMap(({ credentials }) => credentials);
}

/** What any of the document's security schemes reads from a request. */
export function credentialsOf(document: OpenApiDocument): Credential[] {
  return keysOf(schemesOf(document)).flatMap((name) => credentialOf(document, name));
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
