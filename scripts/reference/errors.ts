import { ERROR_CODES } from '../../src/support/error-codes';

const INTRODUCTION = `# Errors by code

An error means that Handfast could not judge, and the command exits with 2. Its message names the file, field or flag.
The wording may change; the code does not.

| Where                       | The code is                                                                            |
| --------------------------- | -------------------------------------------------------------------------------------- |
| A terminal                  | On standard error, in brackets, also with \`--output json\`: \`handfast: … [no-database]\` |
| A test                      | In the failure's text, and in the \`code\` of the \`HandfastError\`                        |
| The JSON report of \`verify\` | In \`errors[].code\` and \`interactions[].error.code\`                                     |

A wrong flag has no code, and starts with \`error:\`. The server answers with a status and \`{ "errors": … }\`: 404 for the
\`unknown-\` codes, 409 for a changed pact or document, 413 for a body that is too large, 503 for its database, and 400
for other bad input. Findings are not errors: see [the gate](gate.md) and [OpenAPI](openapi.md).
`;

/** The text of docs/reference/errors.md. */
export function errorReference(): string {
  const topics = Object.entries(ERROR_CODES).map(([topic, codes]) => {
    const lines = Object.entries(codes).map(([code, advice]) => `- \`${code}\`: ${advice}`);
    return `## ${topic}\n\n${lines.join('\n')}\n`;
  });
  return [INTRODUCTION, ...topics].join('\n');
}
