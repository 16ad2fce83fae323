import assert from 'node:assert/strict';
import * as fc from 'fast-check';
import { HandfastError } from '../../../src/support/errors';
import { parseJson, stringifyJson } from '../../../src/support/json';
import { formatPath, isAddressable, parsePath } from '../../../src/support/json-path';
import { mutatedBytes, mutatedValues } from '../mutate';
import { contractSeeds } from '../seeds';
import type { Target } from '../target';

const numbers = fc.array(fc.stringMatching(/^-?(0|[1-9]\d{0,20})(\.\d{1,20})?([eE][-+]?\d{1,3})?$/));

export const json: Target = {
  inputs() {
    const texts = fc.oneof(
      fc.json(),
      numbers.map((list) => `{"__proto__":[${list.join()}],"a\\"1.0":1.0,"a\\"1.0":${list[0] ?? 0}}`),
      mutatedValues(contractSeeds()).map((value) => stringifyJson(value)),
    );
    return fc.oneof(
      texts.map((text) => Buffer.from(text)),
      mutatedBytes(texts),
    );
  },
  run(input) {
    const text = input.toString();
    let expected: unknown;
    try {
      expected = JSON.parse(text);
    } catch {
      parseJson(text, 'input');
      assert.fail('It read what JSON.parse refuses.');
    }
    let written: string;
    try {
      written = stringifyJson(parseJson(text, 'input'));
    } catch (error) {
      assert(!(error instanceof HandfastError) || error.code === 'too-deep', 'It refused what JSON.parse reads.');
      throw error;
    }
    assert.deepEqual(JSON.parse(written), expected);
    if (/^[^"]*$/.test(text)) assert.equal(written, text.replace(/\s/g, ''), 'A number was respelt.');
  },
  place: /^input (.* at line \d+, column \d+|.* it is empty|is nested more than)/,
};

export const jsonPath: Target = {
  inputs: () => mutatedBytes(fc.constantFrom('$', '$.a.b[0]', "$.items[*]['unit price'].*", "$['a.b'][12].c-d")),
  run(input) {
    const path = parsePath(input.toString());
    if (path === undefined) throw new HandfastError('invalid-path', 'input is no path.');
    if (path.every((step) => typeof step !== 'string' || isAddressable(step)))
      assert.deepEqual(parsePath(formatPath(path)), path);
  },
  place: /^input/,
};
