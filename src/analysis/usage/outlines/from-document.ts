import { isObject } from '../../../support/json';
import { keysOf, type Located, type OpenApiDocument, type Operation } from '../../openapi/document';
import { fieldsOf } from '../../openapi/references';
import { documentSchema, type Direction } from '../../openapi/schema/schema';
import { valueAt } from '../../openapi/values';
import { schemaOutline, unreadableOutline } from './from-schema';
import { outlineOfNames, type Member, type Outline, type PartOutlines } from './outline';

export interface DocumentedPart extends PartOutlines {
  /** The key in `responses` that it belongs to. */
  response?: string;
}

/** The fields that an OpenAPI document gives its operations. */
export class DocumentOutlines {
  private readonly known = new Map<Operation, DocumentedPart[]>();

  constructor(readonly document: OpenApiDocument) {}

  partsOf(operation: Operation): DocumentedPart[] {
    const parts = this.known.get(operation) ?? this.readOrStandIn(operation);
    this.known.set(operation, parts);
    return parts;
  }

  private readOrStandIn(operation: Operation): DocumentedPart[] {
    try {
      return this.read(operation);
    } catch (error) {
      const outlines = [unreadableOutline(error)];
      return (['query', 'request header', 'request', 'response header', 'response'] as const).map((part) => ({
        part,
        outlines,
      }));
    }
  }

  private read(operation: Operation): DocumentedPart[] {
    const { document } = this;
    const responses = document.child(operation.node, 'responses');
    const keys = keysOf(responses).filter((key) => !key.startsWith('x-'));
    return [
      { part: 'query', outlines: [{ members: this.parameters(operation, 'query') }] },
      { part: 'request header', outlines: [{ members: this.requestHeaders(operation) }] },
      { part: 'request', outlines: this.contentOf(document.child(operation.node, 'requestBody'), 'request') },
      ...keys.flatMap((response): DocumentedPart[] => {
        const node = document.child(responses, response);
        const headers = keysOf(document.child(node, 'headers')).map((name) => name.toLowerCase());
        return [
          { part: 'status', response, outlines: [outlineOfNames([response])] },
          { part: 'response header', response, outlines: [outlineOfNames(headers)] },
          { part: 'response', response, outlines: this.contentOf(node, 'response') },
        ];
      }),
    ];
  }

  private requestHeaders(operation: Operation): Member[] {
    const members = this.parameters(operation, 'cookie');
    const cookie = members.length === 0 ? [] : [{ step: 'cookie', outline: { members } }];
    return [...this.parameters(operation, 'header'), ...cookie];
  }

  private parameters(operation: Operation, place: string): Member[] {
    return this.document.parameters(operation).flatMap((parameter): Member[] => {
      const { name, in: where, style = 'form', explode } = isObject(parameter.value) ? parameter.value : {};
      if (where !== place || typeof name !== 'string') return [];
      const { members, isRecord, unknown } = this.schemaIn(parameter, 'request');
      const fields = place === 'query' ? members.filter(({ step }) => typeof step === 'string') : [];
      // The fields of such an object are sent as parameters of their own.
      const isSpread = place === 'query' && style === 'form' && explode !== false;
      if (fields.length > 0 && isSpread)
        return [...fields, { step: name, outline: { members: fields }, isAlias: true }];
      const outline = {
        members: style === 'deepObject' ? members : this.contentOf(parameter, 'request').flatMap((one) => one.members),
      };
      const isFreeForm = unknown !== undefined && valueAt(parameter.value, ['schema', 'type']) === 'object';
      return [
        {
          step: place === 'header' ? name.toLowerCase() : name,
          outline,
          takesAnyName: isSpread && (isRecord || isFreeForm),
        },
      ];
    });
  }

  private contentOf(owner: Located, direction: Direction): Outline[] {
    return this.document.children(owner, 'content').map((media) => this.schemaIn(media, direction));
  }

  private schemaIn(owner: Located, direction: Direction): Outline {
    const { document } = this;
    if (fieldsOf(owner).schema === undefined) return { members: [] };
    return schemaOutline(() => documentSchema(document, document.child(owner, 'schema'), direction));
  }
}
