/** A time in a zone. */
export interface Moment {
  /** Its UTC fields are what a clock in the zone shows. */
  clock: Date;
  offsetMinutes: number;
  /** Such as `Europe/Oslo`. */
  zone: string;
}

/** What has to agree across the fields of one date. Monday is 1. */
export interface Parts {
  year?: number;
  month?: number;
  day?: number;
  weekday?: number;
}

/** One run of a letter in a date pattern, such as `yyyy`. */
export interface Field {
  /** A pattern for its text, with no group that captures. */
  source: string;
  /** Whether text that fits the pattern is a real value. */
  read(text: string, parts: Parts): boolean;
  write(moment: Moment): string;
}
