import assert from 'node:assert/strict';
import * as fc from 'fast-check';
import { checkSelectors } from '../../../src/broker/pacts/check-selectors';
import { checkQuestion, counterpartScope, olderResultsCount, type GateQuestion } from '../../../src/core/gate/question';
import { readMatrixQuery } from '../../../src/core/gate/read-query';
import { writeMatrixQuery } from '../../../src/core/gate/write-query';
import { parseJson, stringifyJson, type Json } from '../../../src/support/json';
import { choice, mutatedValues, pick, sometimesDamaged } from '../mutate';
import type { Target } from '../target';

const QUERIES = [
  'q[][pacticipant]=web&q[][version]=1&latestby=cvp&environment=production',
  'q[]pacticipant=web&q[]latest=true&q[]branch=main&latestby=cvp&latest=true&mainBranch=true',
  'q[][pacticipant]=web&q[][tag]=a&q[][pacticipant]=api&q[][environment]=test&latestby=cvpv&limit=5&success[]=true',
  'q[][pacticipant]=web&q[][version]=1%2B2&ignore[][pacticipant]=api&ignore[][version]=2&tag=prod&latest=true',
  'q[][pacticipant]=web&q[][latest]=false&q[][pacticipant]=api&q[][mainBranch]=true&latestby=cp',
].map((query) => query.split('&'));

const PARAMETERS = [
  ...QUERIES.flat(),
  'q[][__proto__]=a',
  'constructor=a',
  'q[0][version]=1',
  'q[][version]=',
  'latest=false',
  'tag',
];

function meaningOf(question: GateQuestion): unknown {
  const selectors = question.selectors.map(({ mayHaveLostVersion, ...selector }) => selector);
  const scope = counterpartScope(question);
  return [selectors, question.ignore, scope, scope?.environment !== undefined || olderResultsCount(question)];
}

export const matrixQuery: Target = {
  inputs: () =>
    sometimesDamaged(
      fc
        .tuple(choice, fc.array(fc.tuple(choice, fc.nat(1), fc.option(choice, { freq: 3 })), { maxLength: 3 }))
        .map(([seed, edits]) =>
          edits
            .reduce(
              (list, [at, cut, added]) =>
                list.toSpliced(at % (list.length + 1), cut, ...(added === null ? [] : [pick(PARAMETERS, added)])),
              pick(QUERIES, seed),
            )
            .join('&'),
        ),
    ),
  run(input) {
    const given = new URLSearchParams(input.toString());
    const { question, limit } = readMatrixQuery(given);
    checkQuestion(question);
    const written = new URLSearchParams(writeMatrixQuery(question, limit));
    assert.deepEqual(meaningOf(readMatrixQuery(written).question), meaningOf(question));

    // No name, version or target that was given may be lost, and none may be added.
    const conditions = (query: URLSearchParams): string[] =>
      [...query]
        .filter(([name, value]) => !/^(latestby|latest|limit|success(\[\])?)$/.test(name) && value !== 'false')
        .map(([name, value]) => `${name.replace(/[[\]]/g, '')}=${value}`)
        .sort();
    assert.deepEqual(conditions(written), conditions(given));
  },
  place: /parameter|q\[\]|ignore|application|target|environment|version|tag|branch/,
};

const SELECTORS: Json[] = [
  [{ mainBranch: true }, { deployedOrReleased: true, environment: 'production' }],
  [{ branch: 'a', fallbackBranch: 'main', latest: true, consumer: 'web' }, { matchingBranch: true }],
  [{ tag: 'a', latest: true, fallbackTag: 'b' }, { consumer: 'web', consumerVersion: '1' }, { released: true }],
];

export const selectors: Target = {
  inputs: () => sometimesDamaged(mutatedValues(SELECTORS).map((value) => stringifyJson(value))),
  run(input) {
    const given = parseJson(input.toString(), 'input');
    assert.deepEqual(checkSelectors(given, 'main'), given);
  },
  place: /^input |^Consumer version selector \d+|^The selectors must be a list/,
};
