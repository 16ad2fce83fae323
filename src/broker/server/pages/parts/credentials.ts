import { HIDDEN, Secrets } from '../../../../core/pact/secrets';
import { isObject, mapValues, type Json } from '../../../../support/json';
import { isSecretName } from '../../../../support/secret-names';

/** Knows each text that stands under a credential's name, so that it is hidden under any other name too. */
export function secretsIn(...values: (Json | undefined)[]): Secrets {
  const secrets = new Secrets();
  const visit = (value: Json | undefined, name: string): void => {
    if (typeof value === 'string' && isSecretName(name)) secrets.addExample(value);
    else if (Array.isArray(value)) for (const item of value) visit(item, name);
    else if (isObject(value)) for (const [key, member] of Object.entries(value)) visit(member, key);
  };
  for (const value of values) visit(value, '');
  return secrets;
}

/** A pact holds a header as a list, so a list's items go by its name. */
export function concealed(value: Json, name: string, secrets: Secrets): Json {
  if (typeof value === 'string') return isSecretName(name) ? HIDDEN : secrets.hideIn(value);
  if (Array.isArray(value)) return value.map((item) => concealed(item, name, secrets));
  return isObject(value) ? mapValues(value, (member, key) => concealed(member, key, secrets)) : value;
}

export function lastNameIn(place: readonly (string | number)[]): string {
  return place.findLast((step) => typeof step === 'string') ?? '';
}
