/** What a schema of either side asks of a text, beyond its length. */
import { formatCheck } from '../../../core/schema/coded-formats';
import { own, type Json } from '../../../support/json';
import { matches, matchesIfReadable, timed } from '../patterns';
import { ownKeywords, Schema } from './schema';

export interface TextRule {
  keyword: 'pattern' | 'format';
  /** Follows "needs". */
  words: string;
  /** The format that it stands for, by the name that documents use. */
  format?: string;
  /** Two rules with the same source take the same texts. */
  source?: string;
  /** Undefined if Handfast cannot tell. */
  takes(text: string): boolean | undefined;
}

interface Format {
  /** It takes what most validators do. */
  pattern: RegExp;
  /** A rule that refuses one of these is narrower than the format. */
  samples: string[];
  /** What schema libraries call it. */
  aliases?: string[];
}

export const TIME_WITH_OFFSET = '2025-02-03T04:05:06+01:00';
const DATE = String.raw`\d{4}-\d\d-\d\d`;
const TIME = String.raw`\d\d:\d\d:\d\d(\.\d+)?`;

const FORMATS: Record<string, Format> = {
  'date-time': {
    pattern: new RegExp(String.raw`^${DATE}[T ]${TIME}(Z|[-+]\d\d:?\d\d)$`, 'i'),
    samples: ['2025-02-03T04:05:06Z', '2025-02-03T04:05:06.789Z', TIME_WITH_OFFSET],
    aliases: ['datetime', 'iso-datetime', 'iso-local-datetime'],
  },
  date: { pattern: new RegExp(`^${DATE}$`), samples: ['2025-02-03'], aliases: ['iso-date'] },
  time: {
    pattern: /^\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d:?\d\d)?$/i,
    samples: ['04:05:06', '04:05:06Z'],
    aliases: ['iso-time'],
  },
  duration: { pattern: /^-?P[-\d.,YMWDTHS]{2,}$/, samples: ['P1D', 'PT30S'], aliases: ['iso-duration'] },
  email: { pattern: /^[^@]+@[^@\s]+$/, samples: ['a@example.com'] },
  uuid: {
    pattern: /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i,
    samples: ['123e4567-e89b-42d3-a456-426614174000', '0194c9a2-7b3e-7c4d-8e5f-426614174000'],
    aliases: ['guid'],
  },
  ulid: { pattern: /^[\dA-HJKMNP-TV-Z]{26}$/i, samples: ['01JK5Z8Q3V7M2X9R4T6W0YBNCD'] },
  uri: { pattern: /^[a-z][a-z\d+.-]*:\S*$/i, samples: ['https://example.com/a'], aliases: ['url'] },
  hostname: { pattern: /^[\w.-]+$/, samples: ['example.com'] },
  ipv4: { pattern: /^\d{1,3}(\.\d{1,3}){3}$/, samples: ['192.0.2.1'] },
  ipv6: { pattern: /^[\da-f]{0,4}:[\da-f:.]+$/i, samples: ['2001:db8::1'] },
  byte: { pattern: /^[\w+/\s-]*={0,2}$/, samples: ['YQ=='], aliases: ['base64'] },
};

/** These tell a reader or a code generator something, and no validator checks them on a text. */
const REMARKS = /^(password|binary|string|text|textarea|html|markdown|u?int\d*|float|double|decimal)$/;

/** Many frameworks write `date-time` for a time without an offset, and others refuse one. */
const LOCAL_TIME = new RegExp(`^${DATE}T${TIME}$`);

function usualName(format: string): string {
  return Object.keys(FORMATS).find((name) => FORMATS[name]?.aliases?.includes(format)) ?? format;
}

export function samplesOfFormat(format: string | undefined): string[] {
  return own(FORMATS, format ?? '')?.samples ?? [];
}

/** Whether it is plainly a date, an id or the like. Any word would pass for a host name or for bytes. */
export function showsFormat(value: Json | undefined): boolean {
  const formats = Object.entries(FORMATS).filter(([name]) => name !== 'hostname' && name !== 'byte');
  return typeof value === 'string' && formats.some(([, { pattern }]) => pattern.test(value));
}

export function textRules(schema: Schema): TextRule[] {
  return schema.origin.rules ?? (schema.source === undefined ? consumerRules(schema) : documentRules(schema));
}

function documentRules(schema: Schema): TextRule[] {
  const [source, written] = [schema.text('pattern'), schema.text('format')];
  const rules: TextRule[] = [];
  if (written !== undefined && !REMARKS.test(written)) {
    const format = usualName(written);
    const takes = (text: string): boolean | undefined =>
      format === 'date-time' && LOCAL_TIME.test(text) ? undefined : own(FORMATS, format)?.pattern.test(text);
    rules.push({ keyword: 'format', words: `the format ${written}`, format, source: `format ${format}`, takes });
  }
  if (source !== undefined) {
    rules.push({
      keyword: 'pattern',
      words: `the pattern ${source}`,
      source,
      takes: (text) => matchesIfReadable(source, text),
    });
  }
  return rules;
}

function consumerRules(schema: Schema): TextRule[] {
  const { format, pattern, 'x-pattern': flagged, 'x-format': coded } = ownKeywords(schema);
  const ofFormat = (name: string): Pick<TextRule, 'keyword' | 'words' | 'format'> => ({
    keyword: 'format',
    words: `its form of the format ${name}`,
    format: usualName(name),
  });
  const patterns = [pattern === undefined ? [] : { source: pattern, flags: '' }, flagged ?? []].flat();
  const rules = patterns.map(({ source, flags }): TextRule => ({
    // A format that is checked by code has no pattern, so one beside it is the consumer's own.
    ...(format !== undefined && coded === undefined
      ? ofFormat(format)
      : { keyword: 'pattern', words: `a match for /${source}/${flags}` }),
    source: flags.replace('u', '') === '' ? source : undefined,
    takes: (text) => matches(source, text, flags),
  }));
  if (coded === undefined) return rules;
  const isNarrowed = (coded.protocol ?? coded.hostname ?? coded.alg) !== undefined;
  const takes = (text: string): boolean => timed(JSON.stringify(coded), text, () => formatCheck(coded)(text));
  return [{ ...ofFormat(format ?? coded.name), ...(isNarrowed && { format: undefined }), takes }, ...rules];
}
