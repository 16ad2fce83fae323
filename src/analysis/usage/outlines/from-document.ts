import { isObject } from '../../../support/json';
import { keysOf, type Located, type OpenApiDocument, type Operation } from '../../openapi/document';
import { documentSchema } from '../../openapi/schema/schema';
import { schemaOutline } from './from-schema';
import { outlineOfNames, type Member, type Outline, type PartOutlines } from './outline';

export interface DocumentedPart extends PartOutlines {
  /** The key in `responses` that it belongs to. */
  response?: string;
}

/** The fields that an OpenAPI document gives its operations. */
export class DocumentOutlines {
  constructor(readonly document: OpenApiDocument) {}

  partsOf(operation: Operation): DocumentedPart[] {
    const { document } = this;
    const responses = document.child(operation.node, 'responses');
    const keys = keysOf(responses).filter((key) => !key.startsWith('x-'));
    return [
      { part: 'query', outlines: [{ members: this.parameters(operation, 'query') }] },
      { part: 'request header', outlines: [{ members: this.requestHeaders(operation) }] },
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

  private requestHeaders(operation: Operation): Member[] {
    const members = this.parameters(operation, 'cookie');
    const cookie = members.length === 0 ? [] : [{ step: 'cookie', outline: { members } }];
    return [...this.parameters(operation, 'header'), ...cookie];
  }

  private parameters(operation: Operation, place: string): Member[] {
    return this.document.parameters(operation).flatMap((parameter): Member[] => {
      const { name, in: where, style = 'form', explode } = isObject(parameter.value) ? parameter.value : {};
      if (where !== place || typeof name !== 'string') return [];
      const { members } = this.schemaIn(parameter);
      const fields = place === 'query' ? members.filter(({ step }) => typeof step === 'string') : [];
      // The fields of such an object are sent as parameters of their own.
      if (fields.length > 0 && style === 'form' && explode !== false) return fields;
      const outline = { members: style === 'deepObject' ? fields : [] };
      return [{ step: place === 'header' ? name.toLowerCase() : name, outline }];
    });
  }

  private contentOf(owner: Located): Outline[] {
    return this.document.children(owner, 'content').map((media) => this.schemaIn(media));
  }

  /** Which fields there are does not depend on the direction. */
  private schemaIn(owner: Located): Outline {
    const node = this.document.child(owner, 'schema');
    return schemaOutline(() =>
      node.value === undefined ? undefined : documentSchema(this.document, node, 'response'),
    );
  }
}
