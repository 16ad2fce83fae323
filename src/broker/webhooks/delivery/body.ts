import { kindOf, mediaType } from '../../../core/pact/body/media-type';
import { encodeComponent } from '../../../core/pact/model';
import type { WebhookRequest } from '../interface';
import type { Escape, Fill } from './parameters';

const inJson: Escape = (value) => JSON.stringify(value).slice(1, -1);
const inXml: Escape = (value) => inText(value).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
export const inText: Escape = (value) => value.replace(/\p{Cc}/gu, ' ');

/** The type that the webhook declares, or else the one that its body looks like. */
export function bodyTypeOf({ headers, body = '' }: WebhookRequest): string {
  const declared = Object.entries(headers).find(([name]) => name.toLowerCase() === 'content-type');
  if (declared !== undefined) return declared[1];
  if (/^\s*(\{|\[\s*[[{"])/.test(body) || isJson(body)) return 'application/json';
  if (/^\s*</.test(body)) return 'application/xml';
  return /^[\w.%[\]-]+=/.test(body) ? 'application/x-www-form-urlencoded' : 'text/plain; charset=utf-8';
}

/** A string, or a parameter that stands outside any. */
const STRING_OR_PARAMETER = /"(?:[^"\\]|\\.)*"|\$\{pactbroker\.\w*\}/g;

/** Outside a string, only a number, true and false can stand as they are. */
const asJsonValue: Escape = (value) =>
  /^(true|false|-?(0|[1-9]\d*)(\.\d+)?)$/.test(value) ? value : JSON.stringify(value);

/** Whether the text will be JSON once its parameters are filled in. */
export function isJson(text: string): boolean {
  try {
    JSON.parse(
      text.replace(STRING_OR_PARAMETER, (token) => (token.startsWith('"') || token === text.trim() ? token : '0')),
    );
    return true;
  } catch {
    return false;
  }
}

export function fillBody(body: string, type: string, fill: Fill): string {
  // Receivers often read JSON as JSON whatever its type says.
  if (isJson(body))
    return body.replace(STRING_OR_PARAMETER, (token) => fill(token, token.startsWith('"') ? inJson : asJsonValue));
  if (kindOf(type) === 'form') return fillFields(body, fill);
  if (/[/+](xml|html)$/.test(mediaType(type))) return fill(body, inXml);
  return fill(body, /json/.test(mediaType(type)) ? inJson : inText);
}

/** A form or a query. A field may itself hold JSON, as `payload={"text":"…"}` does. */
export function fillFields(fields: string, fill: Fill): string {
  return fields.replace(/[^&]+/g, (field) =>
    fill(field, /^[^=]*=(\{|%7B)/i.test(field) ? (value) => encodeComponent(inJson(value)) : encodeComponent),
  );
}
