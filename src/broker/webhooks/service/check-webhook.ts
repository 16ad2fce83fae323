import { checkOptionalName } from '../../../core/gate/names';
import { kindOf } from '../../../core/pact/body/media-type';
import { codedError, HandfastError, reworded } from '../../../support/errors';
import { suggestion } from '../../../support/nearest-name';
import { bodyTypeOf, isJson } from '../delivery/body';
import { PARAMETER, PARAMETER_NAMES, parametersIn } from '../delivery/parameters';
import { partsOf } from '../delivery/render';
import { signingKeyOf } from '../delivery/send';
import { WEBHOOK_EVENTS, type WebhookDefinition, type WebhookRequest } from '../interface';

const METHODS = ['POST', 'PUT', 'PATCH', 'GET'];
const MAX_DESCRIPTION_LENGTH = 1000;
const MAX_REQUEST_BYTES = 64 * 1024;
const MIN_KEY_BYTES = 16;
/** These choose the host, frame the request or sign it. */
const RESERVED_HEADERS =
  /^(host|connection|upgrade|expect|te|trailer|transfer-encoding|content-length|proxy-.*|webhook-(id|timestamp|signature))$/i;

/** The cause must not quote a value, which may be a secret. */
export function invalidField(field: string, cause: string): HandfastError {
  return codedError('invalid-webhook', `The webhook's ${field} ${cause}.`);
}

export function checkUuid(uuid: string): void {
  if (!isUuid(uuid)) {
    throw invalidField('uuid', 'must be 16 to 255 letters, digits, "_" or "-". "handfast generate-uuid" prints one');
  }
}

export function isUuid(text: string): boolean {
  return /^[\w-]{16,255}$/.test(text);
}

export function checkWebhook(webhook: WebhookDefinition): void {
  const { description = '', events } = webhook;
  if (description.length > MAX_DESCRIPTION_LENGTH || /[\0\p{Cs}]/u.test(description)) {
    throw invalidField('description', `must be text of at most ${MAX_DESCRIPTION_LENGTH} characters`);
  }
  if (events.length === 0 || !events.every((event) => Object.hasOwn(WEBHOOK_EVENTS, event))) {
    throw invalidField('events', `must be one or more of ${Object.keys(WEBHOOK_EVENTS).join(', ')}`);
  }
  for (const role of ['consumer', 'provider'] as const) {
    const filter = webhook[role];
    if (filter !== undefined && (filter.name === undefined) === (filter.label === undefined)) {
      throw invalidField(role, 'needs either a name or a label');
    }
    checkOptionalName(filter?.name, `The webhook's ${role}.name`);
    checkOptionalName(filter?.label, `The webhook's ${role}.label`);
  }
  checkRequest(webhook.request);
}

function checkRequest(request: WebhookRequest): void {
  const { method, url, headers, body, username, password, signingSecret } = request;
  if (Buffer.byteLength(JSON.stringify(request)) > MAX_REQUEST_BYTES) {
    throw invalidField('request', `is larger than the limit of ${MAX_REQUEST_BYTES / 1024} kB`);
  }
  if (!METHODS.includes(method)) throw invalidField('request.method', `must be one of ${METHODS.join(', ')}`);
  checkUrl(url);
  checkHeaders(request);
  for (const [field, template] of Object.entries({ url, headers: Object.values(headers), body, username, password })) {
    const texts = [template ?? []].flat();
    checkParameters(`request.${field}`, texts.flatMap(parametersIn));
    // PactFlow's `${user.name}` stands for a secret, and would be sent as it is written.
    if (field !== 'password' && texts.some((text) => /\$\{[^{}]*\}/.test(text.replace(PARAMETER, ''))))
      throw invalidField(`request.${field}`, 'has a ${…} that is no parameter. Each starts with "pactbroker."');
  }
  if (username?.includes(':')) throw invalidField('request.username', 'cannot hold a colon');
  if (body !== undefined && kindOf(bodyTypeOf(request)) === 'json' && !isJson(body)) {
    throw invalidField('request.body', 'is not valid JSON');
  }
  if (signingSecret !== undefined && signingKeyOf(signingSecret).length < MIN_KEY_BYTES) {
    throw invalidField('request.signingSecret', `is shorter than ${MIN_KEY_BYTES} bytes`);
  }
}

function checkUrl(url: string): void {
  const { origin } = partsOf(url);
  if (origin.includes('${')) throw invalidField('request.url', 'cannot have a parameter in its host or port');
  if (origin.includes('@')) {
    throw invalidField('request.url', 'has a user, and so has the request. Give only one');
  }
  if (!URL.canParse(origin) || /[\s\\\p{Cc}\p{Cs}]/u.test(url)) {
    throw invalidField('request.url', 'must be an http:// or https:// URL without spaces or backslashes');
  }
}

function checkHeaders({ headers, username, password }: WebhookRequest): void {
  const seen = new Set(username === undefined && password === undefined ? [] : ['authorization']);
  for (const [name, value] of Object.entries(headers)) {
    if (!/^[a-z\d][\w.-]*$/i.test(name)) throw invalidField('request.headers', 'has a name that no header can have');
    const field = `request.headers.${name}`;
    if (RESERVED_HEADERS.test(name)) throw invalidField(field, 'is not for a webhook to set');
    if (seen.has(name.toLowerCase())) throw invalidField(field, 'is set twice, by another header or by the user');
    if (/[^\t -~]/.test(value)) throw invalidField(field, 'must be one line of ASCII');
    if (name.toLowerCase() === 'content-type' && parametersIn(value).length > 0) {
      throw invalidField(field, 'cannot have a parameter, because it decides how the body is escaped');
    }
    seen.add(name.toLowerCase());
  }
}

function checkParameters(field: string, names: string[]): void {
  const unknown = names.find((name) => !PARAMETER_NAMES.includes(name));
  if (unknown === undefined) return;
  const shown = /^\w*/.exec(unknown.slice(0, 60))?.[0] ?? '';
  const error = invalidField(field, `has the unknown parameter "${shown}"`);
  throw reworded(error, error.message + suggestion(shown, PARAMETER_NAMES));
}
