import type { Element } from '@xmldom/xmldom';
import type { ElementTree } from '../../../../core/match/body/xml';
import type { Matcher } from '../../../../core/match/matchers';
import type { Node } from '../../../../core/match/tree';
import type { Secrets } from '../../../../core/pact/secrets';
import { asText, type Json } from '../../../../support/json';
import { formatPath, type ValuePath } from '../../../../support/json-path';
import { concealed } from '../../../server/pages/parts/credentials';
import { noteFor, type Item } from './items';
import type { Requirements } from './requirements';
import { boundsIn } from './rule-words';

/** Attributes and text have the names that a rule or a mismatch gives them: `@id` and `#text`. */
export function xmlItem(root: ElementTree, requirements: Requirements, secrets: Secrets): Item {
  const valueItem = (node: Node, at: ValuePath, owner: string): Pick<Item, 'place' | 'example' | 'value' | 'note'> => ({
    place: formatPath(at),
    example: node.example,
    value: asText(concealed(node.example, owner, secrets)),
    note: noteFor(owner, requirements.inXml(at, node), secrets),
  });

  const elementItem = (tree: ElementTree, at: ValuePath, repeats?: Matcher[]): Item => {
    const { example: element, attributes, groups } = tree;
    const { nodeName, localName, namespaceURI } = element;
    const text = tree.text && valueItem(tree.text, [...at, '#text'], localName ?? '');
    const isNewNamespace = namespaceURI && namespaceURI !== element.parentNode?.namespaceURI;
    const notes = [
      repeats && `${boundsIn(repeats) ?? 'one or more'} of these`,
      isNewNamespace && `in the namespace ${namespaceURI}`,
    ];
    const item = { key: keyOf(element), place: formatPath(at), example: exampleOf(tree) };
    const noteOf = (...more: (string | undefined)[]): string | undefined =>
      [...notes, ...more].filter(Boolean).join('; ') || undefined;
    if (attributes.length + groups.length === 0)
      return { ...item, value: `<${nodeName}>${text?.value ?? ''}</${nodeName}>`, note: noteOf(text?.note) };

    const list = (): Item[] => {
      const children = new Map<unknown, Item>(
        groups.flatMap((group) =>
          group.items.map((child, index) => {
            const place = [...at, child.example.nodeName, ...(group.items.length > 1 ? [index] : [])];
            return [child.example, elementItem(child, place, index === 0 ? group.repeats : undefined)] as const;
          }),
        ),
      );
      return [
        ...attributes.map(([attribute, node]) => {
          const name = `@${attribute.name}`;
          const shown = valueItem(node, [...at, name], attribute.localName ?? '');
          return { ...shown, key: `@${keyOf(attribute)}`, name, value: JSON.stringify(shown.value) };
        }),
        ...(text && (text.value !== '' || tree.text?.isNamed)
          ? [{ ...text, key: '#text', name: '#text', value: JSON.stringify(text.value) }]
          : []),
        ...[...element.childNodes].flatMap((child) => children.get(child) ?? []),
      ];
    };
    const note = noteOf(tree.isList ? 'no other elements inside' : undefined);
    return { ...item, value: `<${nodeName}>`, note, members: { kind: 'element', list, close: `</${nodeName}>` } };
  };
  return elementItem(root, [root.example.nodeName]);
}

/** A prefix is only a way of writing a namespace. */
function keyOf({ namespaceURI, localName }: Pick<Element, 'namespaceURI' | 'localName'>): string {
  return `${namespaceURI ?? ''} ${localName}`;
}

function exampleOf({ attributes, text, groups }: ElementTree): Json {
  return Object.fromEntries<Json>([
    ['#text', text?.example ?? ''],
    ...attributes.map(([attribute]) => [`@${keyOf(attribute)}`, attribute.value] as const),
    ...groups.map(({ items }): [string, Json] => [keyOf(items[0].example), items.map(exampleOf)]),
  ]);
}
