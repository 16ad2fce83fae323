import { counterpartScope, isBare, olderResultsCount, type GateQuestion } from './question';

type Fields = Record<string, string | boolean | undefined>;

/** The query string of `/matrix`. Each selector opens with its name, because the order is what groups them. */
export function writeMatrixQuery(question: GateQuestion, limit: number): string {
  const { environment, tag, mainBranch } = question.target;
  // With an environment, `cvp` would let a Pact Broker hide a live version that failed.
  const latestby = environment !== undefined || olderResultsCount(question) ? 'cvpv' : 'cvp';
  return [
    ...question.selectors.flatMap((selector) => {
      const { application, version, latest, tag, branch, mainBranch, environment } = selector;
      const fields = { version, latest: isBare(selector) ? 'false' : latest, tag, branch, mainBranch, environment };
      return parameters({ pacticipant: application, ...fields }, 'q');
    }),
    ...question.ignore.flatMap(({ application, version }) =>
      parameters({ pacticipant: application, version }, 'ignore'),
    ),
    ...parameters({ latestby, latest: counterpartScope(question)?.latest, environment, tag, mainBranch }),
    ...parameters({ strict: question.strict, missingPacts: question.missingPacts }),
    `limit=${limit}`,
  ].join('&');
}

function parameters(fields: Fields, list?: string): string[] {
  return Object.entries(fields).flatMap(([key, value]) => {
    if (value === undefined || value === false) return [];
    return `${list === undefined ? key : `${list}[][${key}]`}=${encodeURIComponent(value)}`;
  });
}
