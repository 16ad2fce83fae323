/** Named one by one, so that a bundle for browsers leaves out the rest of zod. */
export {
  $ZodBase64,
  $ZodBase64URL,
  $ZodCIDRv6,
  $ZodCreditCard,
  $ZodIBAN,
  $ZodIPv6,
  $ZodJWT,
  $ZodURL,
  regexes,
  safeParse,
  util,
} from 'handfast-zod/v4/core';
