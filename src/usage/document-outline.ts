import { keysOf, type Located, type OpenApiDocument, type Operation } from '../openapi/document';
import { isObject } from '../pact/json';
import type { Part } from '../report/usage';
import { outlineOfNames, type Member, type Outline, type PartOutlines } from './outline';
import { SchemaOutlines } from './schema-outline';

export interface DocumentedPart extends PartOutlines {
  /** The key in `responses` that it belongs to. */
  response?: string;
}

/** The fields that an OpenAPI document gives its operations. */
export class DocumentOutlines {
  private readonly schemas: SchemaOutlines<Located>;

  constructor(readonly document: OpenApiDocument) {
    this.schemas = new SchemaOutlines<Located>({
      child: (node, ...keys) => document.child(node, ...keys),
      identity: ({ place }) => place.id,
    });
  }

  partsOf(operation: Operation): DocumentedPart[] {
    const { document } = this;
    const responses = document.child(operation.node, 'responses');
    const keys = keysOf(responses).filter((key) => !key.startsWith('x-'));
    return [
      this.parameters(operation, 'query', 'query'),
      this.parameters(operation, 'header', 'request header'),
      { part: 'request', outlines: this.contentOf(document.child(operation.node, 'requestBody')) },
      ...keys.flatMap((response): DocumentedPart[] => {
        const node = document.child(responses, response);
        const headers = keysOf(document.child(node, 'headers')).map((name) => name.toLowerCase());
        return [
          { part: 'status', response, outlines: [outlineOfNames([response])] },
          { part: 'response header', response, outlines: [outlineOfNames(headers)] },
          { part: 'response', response, outlines: this.contentOf(node) },
        ];
      }),
    ];
  }

  private parameters(operation: Operation, place: string, part: Part): DocumentedPart {
    const members = this.document.parameters(operation).flatMap((parameter): Member[] => {
      const { name, in: where } = isObject(parameter.value) ? parameter.value : {};
      if (where !== place || typeof name !== 'string') return [];
      return [{ step: place === 'header' ? name.toLowerCase() : name, outline: { members: [] } }];
    });
    return { part, outlines: [{ members }] };
  }

  private contentOf(owner: Located): Outline[] {
    const { document } = this;
    return document.children(owner, 'content').map((media) => this.schemas.of(document.child(media, 'schema')));
  }
}
