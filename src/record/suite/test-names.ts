const TEST_NAME = /[._-](test|spec|pact|contract)s?\.\w+$|(^|[/\\])(__tests__|tests?|specs?)[/\\]/;

/** Whether a path, as seen from the project's root, is one that runners take tests from. */
export function hasTestName(path: string): boolean {
  return TEST_NAME.test(path);
}
