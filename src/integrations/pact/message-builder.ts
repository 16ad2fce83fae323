import { isUint8Array } from 'node:util/types';
import { contentTypeIn, isJsonType } from '../../core/pact/body/media-type';
import { compileMessage, type CompiledMessage } from '../../record/template/compile-message';
import { reify } from '../../record/template/matchers';
import type { RawRules } from '../../record/template/raw-rules';
import { asTemplate } from './translate';
import type { Metadata } from './types';

export interface MessageDraft {
  contents?: unknown;
  contentType?: string;
  metadata?: Metadata;
  rules?: RawRules[];
}

export class MessageBuilder {
  constructor(private readonly draft: MessageDraft) {}

  withMetadata(metadata: Metadata): this {
    return this.set({ metadata: { ...this.draft.metadata, ...asTemplate(metadata) } });
  }

  withContent(contentType: string, body: Buffer): this {
    return this.set({ contentType, contents: Buffer.from(body) });
  }

  withJSONContent(content: unknown): this {
    return this.set({ contentType: 'application/json', contents: asTemplate(content) });
  }

  withMatchingRules(rules: RawRules): this {
    return this.set({ rules: [...(this.draft.rules ?? []), asTemplate(rules)] });
  }

  private set(fields: MessageDraft): this {
    Object.assign(this.draft, fields);
    return this;
  }
}

export function toMessage(
  { contents, contentType, metadata, rules }: MessageDraft,
  isRequest = false,
): CompiledMessage {
  // Metadata may name a kind of JSON, such as that of a schema registry.
  const named = contentTypeIn(reify(metadata ?? {}));
  const type = !isUint8Array(contents) && isJsonType(named) && isJsonType(contentType) ? named : contentType;
  return compileMessage({ contents, metadata }, { contentType: type, raw: rules, isRequest });
}
