import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { RawRules } from '../../record/template/raw-rules';
import { codedError, messageOf } from '../../support/errors';
import { refusePlugin, type WithPlugin } from './errors';
import { asTemplate, type PartDraft, type RequestDraft } from './translate';
import type { TemplateHeaders, TemplateQuery } from './types';

/** Fills in a request or a response. */
export class PartBuilder<Draft extends PartDraft = PartDraft> {
  constructor(protected readonly draft: Draft) {}

  headers(headers: TemplateHeaders): this {
    this.draft.headers = { ...this.draft.headers, ...asTemplate(headers) };
    return this;
  }

  jsonBody(body: unknown): this {
    return this.set({ contentType: 'application/json', body: asTemplate(body) });
  }

  xmlBody(body: unknown): this {
    return this.set({ contentType: 'application/xml', body });
  }

  /** Any bytes of this type match. */
  body(contentType: string, body: Buffer): this {
    return this.set({ contentType, body: Buffer.from(body), isFile: true });
  }

  binaryFile(contentType: string, file: string): this {
    return this.body(contentType, bytesIn(file));
  }

  /** Adds one part. Any file of this type matches. */
  multipartBody(contentType: string, file: string, partName: string, boundary?: string): this {
    const upload = { name: partName, filename: basename(file), contentType, content: bytesIn(file) };
    return this.set({ uploads: [...(this.draft.uploads ?? []), upload], boundary: boundary ?? this.draft.boundary });
  }

  matchingRules(rules: RawRules): this {
    return this.set({ rules: [...(this.draft.rules ?? []), asTemplate(rules)] });
  }

  pluginContents(_contentType: string, _contents: string): WithPlugin {
    return refusePlugin();
  }

  private set(fields: PartDraft): this {
    Object.assign(this.draft, fields);
    return this;
  }
}

export class RequestBuilder extends PartBuilder<RequestDraft> {
  query(query: TemplateQuery): this {
    this.draft.query = { ...(this.draft.query as TemplateQuery), ...asTemplate(query) };
    return this;
  }
}

export function bytesIn(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw codedError('unreadable-file', `Cannot read ${file}: ${messageOf(error)}.`);
  }
}
