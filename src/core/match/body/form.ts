import { fromText } from '../../../support/bytes';
import { toPairs } from '../../pact/model';
import { changedFields, compareFields, formFields } from '../fields';
import type { BodyFormat } from './format';

export const formFormat: BodyFormat = {
  fits: (type) => type === 'application/x-www-form-urlencoded',

  compile({ text }, { compiler, scope }) {
    // A pattern on the whole body is about its text.
    const { matchers, isNamed } = compiler.ruleAt(scope);
    if (isNamed && matchers.some(({ kind }) => kind === 'regex' || kind === 'include')) return undefined;
    const root = compiler.node(formFields(text), scope);
    return {
      format: 'form',
      root,
      compare: (actual, options, report) => compareFields(root, formFields(actual.text), options, report),
    };
  },

  rewrite: ({ text }, changes) =>
    changes.some(({ path }) => path.length === 0)
      ? undefined
      : fromText(new URLSearchParams(toPairs(changedFields(formFields(text), changes))).toString()),
};
