import type { ShownMismatch, Sides } from '../../../core/match/mismatch';
import { cut } from '../../../core/match/mismatch';
import { Secrets } from '../../../core/pact/secrets';

/** "Expected 'a' to be equal to 'b'", without types, is not here: it does not say which side is which. */
const SENTENCES = [
  /Expected (?<actual>.+?) \([A-Z]\w+\) to be (?:equal to )?(?<expected>.+?)(?: \([A-Z]\w+\))?$/s,
  /Expected (?<actual>'.*?') to (?<expected>(?:match|include) .+)$/s,
  /[Ee]xpected (?<expected>.+?),? but (?:got|was|received) (?<actual>.+)$/s,
  /^Actual map is (?<actual>missing) the following keys: (?<expected>.+)$/s,
];

const MAX_MESSAGE = 500;

/** Another verifier has hidden no credential, and names the two sides only in its sentence. */
export function fromAnotherVerifier(found: ShownMismatch): ShownMismatch {
  const { path } = found;
  const message = cut(found.message, MAX_MESSAGE);
  const said: Sides = SENTENCES.map((sentence) => sentence.exec(message)?.groups).find(Boolean) ?? {};
  const [expected, actual] = [found.expected ?? said.expected, found.actual ?? said.actual];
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
