export function describePublishedContract(provider: string, version: string, ownTestsPassed?: boolean): string {
  const published = `Published the OpenAPI document of ${provider} ${version}`;
  if (ownTestsPassed === undefined) return `${published}, with no result of its own tests.`;
  return ownTestsPassed
    ? `${published}. Its own tests passed.`
    : `${published}. Its own tests failed, so the gate says no to it.`;
}
