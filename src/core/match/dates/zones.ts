import type { Field, Moment } from './field';

const MAX_OFFSET_MINUTES = 18 * 60;

const ABBREVIATIONS = new Set(
  `ACDT ACST ADT AEDT AEST AFT AKDT AKST AMT ART AST AWST AZOT AZT BOT BRST BRT BST BTT CAT CCT CDT CEST CET CHADT CHAST
  CLST CLT COT CST CVT CXT ChST EAT ECT EDT EEST EET EST FJT FKST GET GFT GST GYT HDT HKT HST ICT IDT IOT IRDT IRST IST JST
  KGT KST LHDT LHST LINT MDT MET MMT MSK MST MUT MVT MYT NCT NDT NFT NPT NST NZDT NZST PDT PET PGT PHT PKT PST PYST PYT
  RET SAST SBT SCT SGT SRT SST TJT TLT TMT TOT TRT ULAT UYT UZT VET VLAT VUT WAT WEST WET WIB WIT WITA WSST YAKT YEKT`.split(
    /\s+/,
  ),
);

/** `X` writes `Z` for no offset, and `x` zeros. `Z` is the form of RFC 822, and `O` starts with GMT. */
export function offsetField(letter: string, count: number): Field {
  const field = (source: string, write: (minutes: number) => string): Field => ({
    source,
    read: isRealOffset,
    write: ({ offsetMinutes }) => write(offsetMinutes),
  });
  if (letter === 'O' || (letter === 'Z' && count === 4)) {
    const source = count === 1 ? 'GMT(?:[+-]\\d\\d?(?::\\d\\d)?)?' : 'GMT(?:[+-]\\d\\d:\\d\\d)?';
    const shorten = (text: string): string => (count === 1 ? text.replace(/(?<=[+-])0|:00$/g, '') : text);
    return field(source, (minutes) => `GMT${minutes === 0 ? '' : shorten(offsetText(minutes, ':'))}`);
  }
  // Pact JVM's early patterns write ZZ for an offset with a colon.
  if (letter === 'Z' && count < 4)
    return field(`[+-]\\d\\d${count === 2 ? ':?' : ''}\\d\\d`, (minutes) => offsetText(minutes, ''));
  const colon = count === 3 || count === 5 ? ':' : '';
  const digits = `[+-]\\d\\d(?:${colon}\\d\\d){${count === 1 ? '0,1' : count < 4 ? '1' : '1,2'}}`;
  return field(letter === 'x' ? digits : `Z|${digits}`, (minutes) => {
    if (minutes === 0 && letter !== 'x') return 'Z';
    return count === 1 ? offsetText(minutes, '').replace(/00$/, '') : offsetText(minutes, colon);
  });
}

function offsetText(minutes: number, colon: string): string {
  const parts = [Math.floor(Math.abs(minutes) / 60), Math.abs(minutes) % 60];
  return (minutes < 0 ? '-' : '+') + parts.map((part) => String(part).padStart(2, '0')).join(colon);
}

function isRealOffset(text: string): boolean {
  const [, hours = 0, minutes = 0, seconds = 0] = /[+-](\d\d?)(?::?(\d\d))?(?::?(\d\d))?$/.exec(text) ?? [];
  return Number(minutes) < 60 && Number(seconds) < 60 && Number(hours) * 60 + Number(minutes) <= MAX_OFFSET_MINUTES;
}

const OFFSET = '(?:UTC|GMT|UT)?[+-]\\d\\d:\\d\\d';
const ID = '[A-Z][\\w+-]*(?:/[\\w+-]+){0,2}';
const LONG_NAME = "(?:[A-Z&][\\w.'-]* ){1,5}Time";

/** `V` is a zone's id. `z` and `v` are its name, and take an id too. */
export function zoneField(letter: string, count: number): Field {
  const isId = letter === 'V';
  const isLong = !isId && count >= 4;
  return {
    source: [OFFSET, ...(isLong ? [LONG_NAME] : []), ID].join('|'),
    read(text) {
      if (new RegExp(`^${OFFSET}$`).test(text)) return isRealOffset(text);
      return text.endsWith(' Time') || (!isId && ABBREVIATIONS.has(text)) || isZoneId(text);
    },
    write: (moment) => (isId ? moment.zone : nameOf(moment, isLong)),
  };
}

const knownIds = new Set(['Z', 'UT', 'UTC', 'GMT']);

function isZoneId(text: string): boolean {
  try {
    if (!knownIds.has(text)) new Intl.DateTimeFormat('en', { timeZone: text });
  } catch {
    return false;
  }
  if (knownIds.size < 1000) knownIds.add(text);
  return true;
}

function nameOf({ clock, offsetMinutes, zone }: Moment, isLong: boolean): string {
  const format = new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: isLong ? 'long' : 'short' });
  const parts = format.formatToParts(clock.getTime() - offsetMinutes * 60_000);
  const name = parts.find(({ type }) => type === 'timeZoneName')?.value ?? zone;
  return /^GMT[+-]/.test(name) ? `GMT${offsetText(offsetMinutes, ':')}` : name;
}
