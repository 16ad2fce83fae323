/** Builds an XML body with matchers in it. The result is JSON text, in the form that pact-js's builder gives too. */
import { like, reify, type Matcher } from './matchers';

type XmlValue = string | number | boolean | Matcher<string | number | boolean>;

export type XmlAttributes = Map<string, XmlValue> | Record<string, XmlValue>;
export type XmlCallback = (element: XmlElement) => void;

export class XmlNode {}

export class XmlText extends XmlNode {
  constructor(
    public content: string,
    public matcher?: Matcher<unknown>,
  ) {
    super();
  }
}

export class XmlElement extends XmlNode {
  children: XmlNode[] = [];
  attributes?: Record<string, XmlValue>;

  constructor(public name: string) {
    super();
  }

  setName(name: string): this {
    this.name = name;
    return this;
  }

  setAttributes(attributes: XmlAttributes = {}): this {
    this.attributes = Symbol.iterator in attributes ? Object.fromEntries(attributes) : attributes;
    return this;
  }

  /** `content` is the child's text, or a function that fills the child. */
  appendElement(name: string, attributes: XmlAttributes, content?: XmlValue | XmlCallback): this {
    this.children.push(elementOf(name, attributes, content));
    return this;
  }

  appendText(text: XmlValue): this {
    this.children.push(new XmlText(String(reify(text)), typeof text === 'object' ? text : undefined));
    return this;
  }

  /** One or more children like this one. As in pact-js, `min` and `max` have no effect. */
  eachLike(
    name: string,
    attributes: XmlAttributes,
    fill?: XmlCallback,
    { examples = 1 }: { min?: number; max?: number; examples?: number } = {},
  ): this {
    this.children.push({ ...like(elementOf(name, attributes, fill)), examples });
    return this;
  }
}

function elementOf(name: string, attributes: XmlAttributes, content: XmlValue | XmlCallback | undefined): XmlElement {
  const element = new XmlElement(name).setAttributes(attributes);
  if (typeof content === 'function') content(element);
  else if (content !== undefined) element.appendText(content);
  return element;
}

export class XmlBuilder {
  private readonly root: XmlElement;

  /** The document is always XML 1.0 in UTF-8. */
  constructor(_version: string, _charset: string, rootName: string) {
    this.root = new XmlElement(rootName);
  }

  build(fill: XmlCallback): string {
    fill(this.root);
    return JSON.stringify({ root: this.root });
  }
}
