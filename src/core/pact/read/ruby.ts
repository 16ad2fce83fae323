import { isObject, mapValues, type Json, type JsonObject } from '../../../support/json';
import { ANY_ITEM, formatPath, type Segment } from '../../../support/json-path';
import type { Field } from './field';

/** Ruby's first pacts have their matchers in place of the values. This moves them out into V2 matching rules. */
export function liftRubyMatchers(message: Field): Field {
  if (!hasRubyObject(message.object())) return message;
  const rules = new Map<string, Json>();

  const lift = (value: Json, at: Segment[]): Json => {
    if (Array.isArray(value)) return value.map((item, index) => lift(item, [...at, index]));
    if (!isObject(value)) return value;
    const field = message.with(value);
    const contents = value.contents ?? null;
    switch (value.json_class) {
      case 'Pact::SomethingLike':
        rules.set(formatPath(at), { match: 'type' });
        return lift(contents, at);
      case 'Pact::ArrayLike': {
        const min = typeof value.min === 'number' ? value.min : 1;
        rules.set(formatPath(at), { match: 'type', min });
        return [lift(contents, [...at, ANY_ITEM])];
      }
      case 'Pact::Term': {
        const data = field.get('data');
        // Ruby looks for the pattern anywhere in the value.
        const regex = `[\\s\\S]*?(?${flagsOf(data.get('matcher'))}:${data.get('matcher').get('s').text()})[\\s\\S]*`;
        rules.set(formatPath(at), { match: 'regex', regex });
        return data.get('generate').text();
      }
      default:
        return mapValues(value, (member, key) => lift(member, [...at, key]));
    }
  };

  const lifted: JsonObject = mapValues(message.object(), (part, name) => lift(part, [name]));
  if (rules.size === 0) return message;
  const written = message.get('matchingRules');
  return message.with({
    ...lifted,
    matchingRules: { ...Object.fromEntries(rules), ...(!written.isAbsent && written.object()) },
  });
}

function hasRubyObject(value: Json): boolean {
  return (
    typeof value === 'object' && value !== null && ('json_class' in value || Object.values(value).some(hasRubyObject))
  );
}

/** Ruby stores a pattern's options as bits. */
function flagsOf(regexp: Field): string {
  const bits = Number(regexp.get('o').value ?? 0);
  return ['i', 'x', 'm'].filter((_, bit) => bits & (1 << bit)).join('');
}
