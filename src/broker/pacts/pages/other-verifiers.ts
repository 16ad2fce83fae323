import { cut, MISSING, type ShownMismatch, type Sides } from '../../../core/match/mismatch';
import { isSecretPath, Secrets } from '../../../core/pact/secrets';

const SENTENCES = [
  /Expected (?<actual>.+?) \([A-Z]\w+\) to be (?:equal to )?(?<expected>.+?)(?: \([A-Z]\w+\))?$/s,
  /Expected (?<actual>'.*?') to (?<expected>match a \w+ pattern of '.*?'): /s,
  /Expected (?<actual>'.*?') to (?<expected>(?:match|include) .+)$/s,
  /Expected (?<actual>.+) \(size \d+\) to have (?<expected>m\w+ size of \d+)$/s,
  // Without types, this sentence says which side is which only for a header.
  /^Mismatch with header '[^']*': Expected (?<actual>'.*') to be equal to (?<expected>'.*')$/s,
  /[Ee]xpected (?:header '[^']*' to have value |body type of )?(?<expected>.+?),? but (?:got|was|received) (?<actual>.+)$/s,
  /^Actual map is (?<actual>missing) the following keys: (?<expected>.+)$/s,
];

const MAX_MESSAGE = 500;

/** Another verifier has hidden no credential, and names the two sides only in its sentence. */
export function fromAnotherVerifier(found: ShownMismatch): ShownMismatch {
  const { path } = found;
  const message = cut(found.message, MAX_MESSAGE);
  const said: Sides = SENTENCES.map((sentence) => sentence.exec(message)?.groups).find(Boolean) ?? {};
  const isMissing = said.actual === 'missing';
  const [expected, actual] = [found.expected ?? said.expected, isMissing ? MISSING : (found.actual ?? said.actual)];
  // That a credential is missing gives nothing away, and is all that the reader needs.
  if (MISSING_HEADER.test(message) && isSecretPath(path)) return { path, message, actual };
  const hidden = new Secrets().hideInMismatch({
    code: 'wrong-value',
    path,
    message,
    expected: expected ?? '',
    actual: actual ?? message,
  });
  return {
    path,
    message: hidden.message,
    expected: expected && (hidden.expected as string),
    actual: actual && (hidden.actual as string),
  };
}

const MISSING_HEADER = /^Expected a header '[^']*' but was missing$/;

/** Pact's engine gives a missing header as an empty one, and quotes the expected value. Earlier releases stored that. */
export function withMissingHeader(found: ShownMismatch): ShownMismatch {
  if (!MISSING_HEADER.test(found.message)) return found;
  return { ...found, expected: found.expected?.replace(/^"\\"(.*)\\""$/s, '"$1"'), actual: MISSING };
}
