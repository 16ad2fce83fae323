/** Matchers for common kinds of text. Each is a `regex`, so a pact of any version can hold it. */
import { misused, regex, type RegexMatcher } from './matchers';

const DAY = '(0[1-9]|[12]\\d|3[01])';
const MONTH = '(0[1-9]|1[0-2])';
const WEEK = 'W([0-4]\\d|5[0-3])(-?[1-7])?';
const DAY_OF_YEAR = '(00[1-9]|0[1-9]\\d|[12]\\d\\d|3[0-5]\\d|36[0-6])';
const UP_TO_SECONDS = '\\d{4}-[01]\\d-[0-3]\\dT[0-2]\\d(:[0-5]\\d){2}';
const GROUP = '[\\da-fA-F]{1,4}';
const GROUPS = `${GROUP}(:${GROUP}){0,6}`;
const IPV4 = '\\d{1,3}(\\.\\d{1,3})+';

export const EMAIL_FORMAT = '^[\\w.%+-]+@[A-Za-z\\d.-]{2,}[A-Za-z]{2}$';
export const HEX_FORMAT = '^[\\da-fA-F]+$';
export const IPV4_FORMAT = `^${IPV4}$`;
export const IPV6_FORMAT = `^(${GROUP}(:${GROUP}){7}|(${GROUPS})?::(${GROUPS}|(${GROUP}:){0,5}${IPV4})?)(%\\w+)?$`;
export const ISO8601_DATE_FORMAT = `^[+-]?\\d{4}(-${MONTH}(-${DAY})?|${MONTH}${DAY}|-?${WEEK}|-?${DAY_OF_YEAR})?$`;
export const ISO8601_DATETIME_FORMAT = `^${UP_TO_SECONDS}(Z|[+-][0-2]\\d:[0-5]\\d)$`;
export const ISO8601_DATETIME_WITH_MILLIS_FORMAT = `^${UP_TO_SECONDS}\\.\\d+(Z|[+-][0-2]\\d(:?[0-5]\\d)?)$`;
export const ISO8601_TIME_FORMAT = '^(T\\d{2}(:\\d{2}){1,2}(\\.\\d+)?(Z|[+-]\\d{2}:\\d{2})?)?$';
export const RFC1123_TIMESTAMP_FORMAT =
  '^(Sun|Mon|Tue|Wed|Thu|Fri|Sat),\\s\\d\\d\\s(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)\\s\\d{4}\\s\\d\\d(:\\d\\d){2}\\s[+-]\\d{4}$';

export function inFormat(pattern: string, example: string): RegexMatcher {
  if (!new RegExp(pattern).test(example)) throw misused(`The example "${example}" does not match /${pattern}/.`);
  return regex(pattern, example);
}

// The default examples are those of pact-js, because its users' tests assert on them.

export function email(example = 'hello@pact.io'): RegexMatcher {
  return inFormat(EMAIL_FORMAT, example);
}

export function hexadecimal(example = '3F'): RegexMatcher {
  return inFormat(HEX_FORMAT, example);
}

export function ipv4Address(example = '127.0.0.13'): RegexMatcher {
  return inFormat(IPV4_FORMAT, example);
}

export function ipv6Address(example = '::ffff:192.0.2.128'): RegexMatcher {
  return inFormat(IPV6_FORMAT, example);
}

export function iso8601Date(example = '2013-02-01'): RegexMatcher {
  return inFormat(ISO8601_DATE_FORMAT, example);
}

export function iso8601DateTime(example = '2015-08-06T16:53:10+01:00'): RegexMatcher {
  return inFormat(ISO8601_DATETIME_FORMAT, example);
}

export function iso8601DateTimeWithMillis(example = '2015-08-06T16:53:10.123+01:00'): RegexMatcher {
  return inFormat(ISO8601_DATETIME_WITH_MILLIS_FORMAT, example);
}

export function iso8601Time(example = 'T22:44:30.652Z'): RegexMatcher {
  return inFormat(ISO8601_TIME_FORMAT, example);
}

export function rfc1123Timestamp(example = 'Mon, 31 Oct 2016 15:21:41 -0400'): RegexMatcher {
  return inFormat(RFC1123_TIMESTAMP_FORMAT, example);
}
