/** Query values, headers and the fields of a form: names, each with a list of texts. */
import type { Secrets } from '../../../../core/pact/secrets';
import { asText } from '../../../../support/json';
import { concealed } from '../../../server/pages/parts/credentials';
import { noteFor, type Item } from './items';
import type { FieldRequirement } from './requirements';
import { EXACT } from './rule-words';

/** One line, unless the values have different rules. `fold` takes from a value what does not change its meaning. */
export function fieldItem(
  field: Required<Pick<Item, 'key' | 'place' | 'name'>>,
  { values, ofAll }: FieldRequirement,
  secrets: Secrets,
  fold = (text: string): string => text,
): Item {
  const { name, place } = field;
  const items = values.map(({ text, words }, index) => ({
    key: '',
    place: `${place}[${index}]`,
    example: fold(text),
    value: asText(concealed(text, name, secrets)) || '(empty)',
    note: noteFor(name, words, secrets),
  }));
  const example = items.map((item) => item.example);
  const [first, ...others] = items;
  const noteOfAll = noteFor(name, ofAll, secrets);
  if (others.some(({ note }) => note !== first?.note))
    return { ...field, example, value: '[', note: noteOfAll, members: { kind: 'list', list: () => items, close: ']' } };
  const isEach = first?.note !== undefined && first.note !== EXACT && (others.length > 0 || ofAll !== undefined);
  const ofEach = isEach ? `each: ${first.note}` : first?.note;
  return {
    ...field,
    example,
    value: items.map(({ value }) => value).join(', '),
    note: [ofEach, noteOfAll].filter(Boolean).join('; ') || undefined,
  };
}

/** A header says the same with or without spaces between its pieces, and a media type in any case and with any boundary. */
export function foldHeader(name: string, text: string): string {
  if (!/^(content-type|accept)$/i.test(name))
    return text.replace(/("(?:[^"\\]|\\.)*")|, +/g, (_, quoted?: string) => quoted ?? ',');
  return text.toLowerCase().replace(/;\s*boundary=("[^"]*"|[^;]*)|[\s"]/g, '');
}
