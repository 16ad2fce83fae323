import { allOf } from '../../core/pact/rules';
import { isObject, type JsonObject } from '../../support/json';
import { compileOneText } from './compile-text';
import { descend, isMatcher, refuse, type Context } from './compiled';
import { ruleOf } from './pact-matcher';

export interface CompiledXml {
  text: string;
  rules: JsonObject;
  generators: JsonObject;
}

type Element = Record<string, unknown> & { name: string; children: unknown[] };

function isElement(value: unknown): value is Element {
  return isObject(value) && typeof value.name === 'string' && Array.isArray(value.children);
}

/** The root element, if this is what an `XmlBuilder` has built. */
export function builtXmlIn(template: unknown): Element | undefined {
  if (typeof template !== 'string' || !template.startsWith('{"root":{"')) return undefined;
  try {
    const { root } = JSON.parse(template) as { root: unknown };
    return isElement(root) ? root : undefined;
  } catch {
    return undefined;
  }
}

const NAME = /^[\p{L}_][\p{L}\p{N}_.:-]*$/u;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', "'": '&apos;' };

export function compileXml(root: Element, start: Context): CompiledXml {
  const rules: JsonObject = {};
  const generators: JsonObject = {};

  const writeText = (template: unknown, path: string, context: Context): string => {
    const { text, matchers, generator } = compileOneText(template, context);
    if (matchers.length > 0) rules[path] = allOf(matchers);
    if (generator) generators[path] = generator;
    return text.replace(/[&<>']/g, (character) => ENTITIES[character] ?? '');
  };

  const writeNode = (node: unknown, path: string, context: Context): string => {
    if (isElement(node)) return writeElement(node, path, context);
    if (isMatcher(node) && isElement(node.value)) {
      rules[pathTo(node.value, path)] = allOf([ruleOf(node, context)]);
      return writeElement(node.value, path, context).repeat(Math.max(Number(node.examples), 1) || 1);
    }
    const { matcher, content } = isObject(node) ? node : {};
    return writeText(matcher ?? content, `${path}.#text`, context);
  };

  const writeElement = (element: Element, parent: string, around: Context): string => {
    const { name, children } = element;
    const [path, context] = [pathTo(element, parent), descend(around, name)];
    const attributes = Object.entries(isObject(element.attributes) ? element.attributes : {});
    const wrong = [name, ...attributes.map(([key]) => key)].find((one) => !NAME.test(one));
    if (wrong !== undefined) throw refuse(around, `has ${JSON.stringify(wrong)}, which is no name in XML`);
    const written = attributes.map(
      ([key, value]) => ` ${key}='${writeText(value, `${path}['@${key}']`, descend(context, `@${key}`))}'`,
    );
    const content = children.map((child) => writeNode(child, path, context)).join('');
    return `<${name}${written.join('')}${content === '' ? '/>' : `>${content}</${name}>`}`;
  };

  return { text: `<?xml version='1.0'?>${writeElement(root, '$', start)}`, rules, generators };
}

function pathTo({ name }: Element, parent: string): string {
  return name.includes('.') ? `${parent}['${name}']` : `${parent}.${name}`;
}
