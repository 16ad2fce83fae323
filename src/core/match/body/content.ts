import { Decoder, asUtf8, toText } from '../../../support/bytes';
import { HandfastError } from '../../../support/errors';
import { parseJsonTwoWays, type Json } from '../../../support/json';
import { contentTypeOf, mediaType, parameterOf } from '../../pact/body/media-type';
import type { HttpMessage } from '../../pact/model';

const WIDE_MARKS = new Map([
  ['255,254', 'utf-16le'],
  ['254,255', 'utf-16be'],
]);

/** A body, or a part of one, as a client reads it. It is decoded and parsed once, however many ask. */
export class Content {
  readonly type: string;
  private decoded: string | undefined;
  private parsed: { exact: Json; plain: Json } | HandfastError | undefined;

  constructor(
    readonly bytes: Uint8Array,
    readonly contentType?: string,
  ) {
    this.type = mediaType(contentType);
  }

  /** Undefined if the message has no body. */
  static of(message: HttpMessage): Content | undefined {
    return message.body && new Content(message.body.bytes, contentTypeOf(message));
  }

  /** Without a byte-order mark. Servers often name another charset than the UTF-8 that they send. */
  get text(): string {
    return (this.decoded ??= this.decode().replace(/^\uFEFF/, ''));
  }

  /** Undefined if it is not JSON. `exact` keeps each number as it was written, and `plain` is what a program sees. */
  get json(): { exact: Json; plain: Json } | undefined {
    const parsed = this.parse();
    return parsed instanceof HandfastError ? undefined : parsed;
  }

  /** Why it is not JSON. The message quotes none of the text, because credentials cannot be found and hidden in it. */
  get jsonError(): HandfastError | undefined {
    const parsed = this.parse();
    return parsed instanceof HandfastError ? parsed : undefined;
  }

  private parse(): { exact: Json; plain: Json } | HandfastError {
    try {
      // JSON is UTF-8 to a client, whatever its charset says.
      return (this.parsed ??= parseJsonTwoWays(toText(this.bytes).replace(/^\uFEFF/, ''), 'The body'));
    } catch (error) {
      if (!(error instanceof HandfastError)) throw error;
      return (this.parsed = error);
    }
  }

  private decode(): string {
    const { bytes } = this;
    const named = parameterOf(this.contentType, 'charset');
    const marked = WIDE_MARKS.get(bytes.subarray(0, 2).join());
    const isWide = marked !== undefined || (/^utf-16/i.test(named ?? '') && bytes.includes(0));
    const utf8 = isWide ? undefined : asUtf8(bytes);
    if (utf8 !== undefined) return utf8;
    const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(toText(bytes.subarray(0, 100)))?.[1];
    try {
      return new Decoder(marked ?? named ?? declared).decode(bytes);
    } catch {
      return toText(bytes);
    }
  }
}
