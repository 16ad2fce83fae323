import type { GateRow } from '../../core/gate/answer';

/** The words that set a document check apart from a replay, wherever a row is shown. */
export function documentMark({ check }: GateRow): string | undefined {
  if (check === undefined) return undefined;
  return check.undecided === 0 ? 'document check' : `document check, ${check.undecided} undecided`;
}

/** The official CLI's table has no place for the mark, so each such pass gets a notice. */
export function describeDocumentPass(row: GateRow): string[] {
  if (row.status !== 'passed' || row.check === undefined) return [];
  const link = row.check.url === undefined ? '' : ` Findings: ${row.check.url}`;
  return [
    `The pact of ${row.consumer} ${row.consumerVersion} fits the OpenAPI document of ${row.provider} ` +
      `${row.providerVersion} (${documentMark(row)}), and was not replayed.${link}`,
  ];
}

export function describePublishedContract(provider: string, version: string, ownTestsPassed?: boolean): string {
  const published = `Published the OpenAPI document of ${provider} ${version}`;
  if (ownTestsPassed === undefined) return `${published}, with no result of its own tests.`;
  return ownTestsPassed
    ? `${published}. Its own tests passed.`
    : `${published}. Its own tests failed, so the gate says no to it.`;
}
