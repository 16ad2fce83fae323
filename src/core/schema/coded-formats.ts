import type { $ZodType } from 'handfast-zod/v4/core';
import { own } from '../../support/json';
import { UserPattern } from '../match/patterns/user-pattern';
import type { CodedFormat, Pattern } from './json-schema';
import { type JsonSchema } from './json-schema';
import { ownZod } from './own-zod';

const CONSTRUCTORS: Record<string, string> = {
  url: '$ZodURL',
  ipv6: '$ZodIPv6',
  cidrv6: '$ZodCIDRv6',
  base64: '$ZodBase64',
  base64url: '$ZodBase64URL',
  jwt: '$ZodJWT',
  credit_card: '$ZodCreditCard',
  iban: '$ZodIBAN',
};

export function isCodedFormat(name: string, traits: ReadonlySet<string>): boolean {
  return traits.has(own(CONSTRUCTORS, name) ?? '');
}

/** Asks zod itself, so that these formats mean at the provider what they mean at the consumer. */
export function formatCheck({ name, protocol, hostname, ...options }: CodedFormat): (text: string) => boolean {
  const core = ownZod();
  const exported: Record<string, unknown> = core;
  const Format = exported[own(CONSTRUCTORS, name) ?? ''] as (new (definition: object) => $ZodType) | undefined;
  if (Format === undefined) throw new Error(`Handfast does not know the string format "${name}"`);
  // zod takes any error in these patterns for an invalid URL, which would turn the time limit into a verdict.
  const stops: Error[] = [];
  const watched = (pattern: Pattern): RegExp => {
    const regex = toRegExp(pattern);
    const test = (text: string): boolean => {
      try {
        return regex.exec(text) !== null;
      } catch (error) {
        stops.push(error as Error);
        return false;
      }
    };
    return Object.assign(regex, { test });
  };
  const format = new Format({
    type: 'string',
    check: 'string_format',
    format: name,
    ...options,
    ...(protocol && { protocol: watched(protocol) }),
    ...(hostname && { hostname: watched(hostname) }),
  });
  return (text) => {
    const { success } = core.safeParse(format, text);
    const [stop] = stops.splice(0);
    if (stop !== undefined) throw stop;
    return success;
  };
}

export function toPattern({ source, flags }: RegExp): Pattern {
  return { source, flags: flags.replace(/[dg]/g, '') };
}

export function toRegExp({ source, flags }: Pattern): RegExp {
  return new UserPattern(source, flags);
}

export function matching(regex: RegExp): JsonSchema {
  const pattern = toPattern(regex);
  return pattern.flags === '' ? { pattern: pattern.source } : { 'x-pattern': pattern };
}
