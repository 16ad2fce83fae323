/** The multipart and binary request bodies that the engine's mock cannot compare. */
import { mismatch, type Mismatch } from '../../core/match/mismatch';
import { bodyKind, fieldsOf, partsOf, textOf } from '../../core/pact/body';
import { mediaType } from '../../core/pact/body/media-type';
import type { Part } from '../../core/pact/body/multipart';
import { toPairs, type ActualRequest, type Body, type HttpMessage, type HttpRequest } from '../../core/pact/model';
import { own } from '../../support/json';
import { formatPath } from '../../support/json-path';

export function bytesMismatches(
  path: string,
  wanted: Buffer | undefined,
  sent: Buffer | undefined,
  expected: HttpRequest,
): Mismatch[] {
  const takesAnyBytes = own(expected.rules.body, path) !== undefined;
  if (sent && wanted && (takesAnyBytes || sent.equals(wanted))) return [];
  return [mismatch(path, `the ${wanted?.length} bytes of the example`, sent && `${sent.length} other bytes`)];
}

/** The engine's mock takes a body only as text, so it is shown the text fields as a form. The same rules apply. */
export function asForms(expected: HttpRequest, actual: ActualRequest): [HttpRequest, ActualRequest] {
  const contentType = 'application/x-www-form-urlencoded';
  const asForm = (message: HttpMessage): { body: Body; headers: HttpMessage['headers'] } => {
    // The last field keeps a form with no text fields from being taken for no body.
    const fields = new URLSearchParams([...toPairs(fieldsOf(message)), [' ', '']]);
    const others = Object.entries(message.headers).filter(([name]) => name.toLowerCase() !== 'content-type');
    return {
      body: { bytes: Buffer.from(fields.toString()), contentType },
      headers: Object.fromEntries([...others, ['content-type', [contentType]]]),
    };
  };
  const headerRules = Object.entries(expected.rules.header ?? {}).filter(
    ([name]) => name.toLowerCase() !== 'content-type',
  );
  return [
    { ...expected, ...asForm(expected), rules: { ...expected.rules, header: Object.fromEntries(headerRules) } },
    { ...actual, ...asForm(actual) },
  ];
}

export function fileMismatches(expected: HttpRequest, actual: ActualRequest): Mismatch[] {
  if (bodyKind(actual) !== 'multipart')
    return [mismatch('$', 'a multipart/form-data body', actual.body && textOf(actual))];
  const filesOf = (message: HttpMessage): Part[] =>
    (partsOf(message) ?? []).filter((part) => part.filename !== undefined);
  const unclaimed = filesOf(actual);
  const differences = filesOf(expected).flatMap((wanted) => {
    const path = formatPath([wanted.name]);
    const index = unclaimed.findIndex(({ name }) => name === wanted.name);
    const [sent] = index === -1 ? [] : unclaimed.splice(index, 1);
    const label = (file: Part): string => `${file.filename} (${mediaType(file.contentType)})`;
    if (sent === undefined || label(sent) !== label(wanted))
      return [mismatch(path, `the file ${label(wanted)}`, sent && label(sent))];
    return bytesMismatches(path, wanted.content, sent.content, expected);
  });
  return [
    ...differences,
    ...unclaimed.map(({ name, filename }) => mismatch(formatPath([name]), 'no such file', filename)),
  ];
}
