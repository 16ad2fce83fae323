export const RENEW = 'npm run api-report -- --renew';

/** Throws unless the two are the same, and names what was lost before what is new. */
export function compareReports(committed: string, current: string): void {
  if (committed === current) return;
  const [before, after] = [factsOf(committed), factsOf(current)];
  const list = (heading: string, these: string[], others: string[]): string[] => {
    const facts = these.filter((fact) => !others.includes(fact));
    return facts.length === 0 ? [] : [heading, ...facts.map((fact) => `  ${fact}`)];
  };
  const lines = [
    'The API differs from api-report.txt.',
    ...list("Removed or changed, which may break users' programs:", before, after),
    ...list('New, and promised once it is released:', after, before),
    `If that is meant, run "${RENEW}" and commit the result.`,
  ];
  throw new Error(lines.join('\n'));
}

/** Each line, and for an indented one also what it belongs to. */
function factsOf(report: string): string[] {
  let owner = '';
  return report
    .split('\n')
    .filter((line) => /\w/.test(line))
    .map((line) => {
      if (line.startsWith(' ')) return `${owner} > ${line.trim()}`;
      owner = line.replace(/(<.*| \{)$/, '');
      return line;
    });
}
