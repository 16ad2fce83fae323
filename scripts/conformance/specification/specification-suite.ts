import { messageOf } from '../../../src/support/errors';
import type { CaseResult, Suite } from '../suite';
import { readCases, type Judge, type Judgement, type SpecificationCase } from './cases';
import { judgeMessages, judgeRequests, judgeResponses } from './judges';

const WITH_MESSAGES = { v3: '3.0.0', v4: '4.0' };
const VERSIONS = { v1: '1.0.0', v1_1: '1.1.0', v2: '2.0.0', ...WITH_MESSAGES };

const KINDS: [kind: string, judge: Judge, versions: Record<string, string>][] = [
  ['request', judgeRequests, VERSIONS],
  ['response', judgeResponses, VERSIONS],
  ['message', judgeMessages, WITH_MESSAGES],
];

/** Where a case must have a mismatch, so that it cannot fail for another reason than its own. */
const PLACES: Record<string, RegExp> = {
  body: /^\$/,
  headers: /^header\./,
  method: /^method$/,
  path: /^path$/,
  query: /^query\b/,
  status: /^status$/,
};

const NOTHING_TO_JUDGE = 'The expected message is empty, so any would pass. Handfast calls that an error in the pact.';

/** Cases that match by the specification, and that Handfast refuses to judge. */
const EMPTY_MESSAGES = [
  'v3/message/body/no body no content type',
  'v4/message/body/no body no content type',
  'v4/message/body/no body',
];

/** The specification's request, response and message cases. */
export const specificationSuite: Suite = async (dataFolder) => {
  const results: CaseResult[] = [];
  for (const [kind, judge, versions] of KINDS) {
    for (const [folder, version] of Object.entries(versions)) {
      const name = `${folder}/${kind}`;
      const cases = readCases(dataFolder, name);
      try {
        const judgements = await judge(cases, version);
        results.push(...cases.map((one, index) => resultOf(one, judgements[index])));
      } catch (error) {
        results.push({ name, failure: messageOf(error) });
      }
    }
  }
  return results;
};

function resultOf({ name, part, match }: SpecificationCase, judgement: Judgement | undefined): CaseResult {
  if (judgement === undefined) return { name, failure: 'It was not run.' };
  const { verdict, mismatches, reason } = judgement;
  const failed = (wanted: string): CaseResult => {
    const details = [...mismatches.map(({ path, message }) => `${path}: ${message}`), reason ?? []].flat();
    return { name, failure: [`Wanted ${wanted}, but the verdict is "${verdict}".`, ...details].join('\n') };
  };
  if (match && EMPTY_MESSAGES.includes(name))
    return reason?.includes('nothing to judge') ? { name, exception: NOTHING_TO_JUDGE } : failed('a refusal');
  if (match) return verdict === 'match' ? { name } : failed('a match');
  const isInPlace = mismatches.some(({ path }) => PLACES[part]?.test(path));
  return verdict === 'mismatch' && isInPlace ? { name } : failed(`a mismatch in the ${part}`);
}
