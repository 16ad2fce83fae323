const TYPES: Record<string, string> = {
  String: 'a string',
  Integer: 'a number',
  Decimal: 'a number',
  Boolean: 'a boolean',
  Null: 'null',
  Array: 'a list',
  Object: 'an object',
};

const TYPE = `\\((${Object.keys(TYPES).join('|')})\\)`;
const pattern = (source: string): RegExp => new RegExp(`^${source}$`, 's');

const REWORDINGS: [RegExp, (...found: string[]) => string][] = [
  [pattern(`Expected (.*) ${TYPE} to be equal to (.*) ${TYPE}`), (got, _, wanted) => `${wanted}, but got ${got}`],
  [pattern(`Expected ('.*') to be equal to ('.*')`), (got, wanted) => `${wanted}, but got ${got}`],
  [
    pattern(`(?:Type mismatch: )?Expected (.*) ${TYPE} to be the same type as .* ${TYPE}`),
    (got, _, type = '') => `${TYPES[type]}, but got ${got}`,
  ],
  [pattern(`Expected (.*) ${TYPE} to be (an? [a-z ]+)`), (got, _, wanted) => `${wanted}, but got ${got}`],
  [pattern(`Expected ('.*') to match '(.*)'`), (got, regex) => `a match for /${regex}/, but got ${got}`],
  [
    pattern(`Expected body ('.*') to match ('.*') using equality but did not match`),
    (wanted, got) => `${wanted}, but got ${got}`,
  ],
  [pattern(`Expected empty body but received Present\\((\\d+ bytes).*`), (size) => `no body, but got ${size}`],
  [pattern(`Expected body Present\\(.*\\) but was \\w+`), () => 'a body, but there is none'],
];

/** The engine writes "Expected ACTUAL to be equal to EXPECTED", which people read the wrong way round. */
export function reworded(message: string): string {
  for (const [engineWords, ownWords] of REWORDINGS) {
    const found = engineWords.exec(message);
    if (found !== null) return `Expected ${ownWords(...found.slice(1))}`;
  }
  return message;
}
