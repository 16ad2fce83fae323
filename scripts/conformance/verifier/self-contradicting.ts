const BREAKS_RULES = "The pact's example breaks the pact's own rules.";
const LEFT_BLANK = "The pact's example leaves blank what a generator fills in for the consumer's mock.";

/**
 * Real pacts that fail against their own example, by file or by file and description.
 * Each has to fail at exactly these places, and nowhere else.
 */
export const SELF_CONTRADICTING: Record<string, { reason: string; paths: string[] }> = {
  'js-v3-animal-profile.json: a request for an animal with an ID': {
    reason: BREAKS_RULES,
    paths: ['$.available_from'],
  },
  'jvm-v2-csv-readers.json: Get book': { reason: BREAKS_RULES, paths: ['$.id'] },
  'jvm-v2-csv-readers.json: Get novel': { reason: BREAKS_RULES, paths: ['$.id'] },
  'php-v4-all-matchers.json': { reason: BREAKS_RULES, paths: ['$.contentType', '$.matchAll', '$.time'] },
  'jvm-v3-pdf-unencoded.json': {
    reason: 'The binary body is not encoded, but happens to be valid base64, and so is read as that.',
    paths: ['$'],
  },
  'php-v3-form-urlencoded.json': { reason: LEFT_BLANK, paths: ['$.id', "$['name[]']"] },
  'php-v4-all-generators.json': {
    reason: LEFT_BLANK,
    paths: ['date', 'datetime', 'hexadecimal', 'regex', 'semver', 'time', 'url', 'uuid'].map((key) => `$.${key}`),
  },
  'php-v4-xml.json': {
    reason: LEFT_BLANK,
    paths: [
      ...["['release-date']['#text']", "['release-date'].china['#text']"],
      ...[".specs['@aspect-ratio']", ".specs['@color']", ".specs['@runtime']"],
    ].map((rest) => `$.movies.movie${rest}`),
  },
};
