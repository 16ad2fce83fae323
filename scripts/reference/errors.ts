import { ERROR_CODES, type Explanation } from '../../src/support/error-codes';

const INTRODUCTION = `# Errors

<!-- Generated from src/support/error-codes.ts by \`npm run reference\`. -->

\`\`\`text
handfast: There is no broker database at .handfast/broker.db. … [no-database]
See node_modules/handfast/docs/reference/errors.md#no-database
\`\`\`

An error means that Handfast could not judge, and a command exits with 2. A message may be reworded, but its code stays.
The code is on standard error, in the \`code\` of a \`HandfastError\`, and in the JSON report of \`verify\`. Each symptom
below is from one of the code's messages.

A wrong flag has no code, and its message starts with \`error:\`. The server answers with \`{ "errors": … }\` and a status:
404 for the \`unknown-\` codes, 409 for a changed pact or document, 413 for a body that is too large, 503 for its
database, and 400 for other bad input.
`;

/** The text of docs/reference/errors.md. */
export function errorReference(): string {
  const topics = Object.entries(ERROR_CODES).flatMap(([topic, codes]) => [
    `## ${topic}\n`,
    ...Object.entries<Explanation>(codes).map(([code, { symptom, cause, fix }]) => {
      const shown = symptom === '…' ? 'The message varies.' : `\`${symptom}\``;
      return `### ${code}\n\n**Symptom:** ${shown}\\\n**Cause:** ${cause}\\\n**Fix:** ${fix}\n`;
    }),
  ]);
  return [INTRODUCTION, ...topics].join('\n');
}
