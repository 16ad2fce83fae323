import {
  countTargets,
  isBare,
  MISSING_PACTS_RULES,
  namedApplications,
  refuse,
  type GateQuestion,
  type VersionSelector,
} from './question';

/** A question in the Pact Broker's query string, and which of the answer's rows to show. */
export interface MatrixQuery {
  question: GateQuestion;
  limit: number;
  /** Null is no result. An empty list shows all. */
  successes: (boolean | null)[];
}

type Parameters = Iterable<[string, string]>;
type Fields = Map<string, string>;

const DEFAULT_LIMIT = 100;
const OPTIONS = ['latestby', 'latest', 'tag', 'environment', 'mainBranch', 'limit', 'strict', 'missingPacts'];
const KEYS = {
  q: ['pacticipant', 'version', 'latest', 'tag', 'branch', 'mainBranch', 'environment'],
  ignore: ['pacticipant', 'version'],
};
const LIST_PARAMETER = /^(q|ignore)\[\](?:\[(\w+)\]|(\w+))$/;

/**
 * Reads `/matrix`. A `q[][key]` joins the selector before it unless that has the key already, so the order matters.
 * What is unknown, repeated or empty is refused, since a question that has lost a part is easier to say yes to.
 */
export function readMatrixQuery(parameters: Parameters): MatrixQuery {
  const lists: Record<keyof typeof KEYS, Fields[]> = { q: [], ignore: [] };
  const successes: MatrixQuery['successes'] = [];
  const others: [string, string][] = [];
  for (const [name, value] of parameters) {
    const [, prefix, bracketed, key = bracketed] = LIST_PARAMETER.exec(name) ?? [];
    if ((prefix === 'q' || prefix === 'ignore') && key !== undefined) {
      checkParameter(
        name,
        value,
        KEYS[prefix].includes(key),
        KEYS[prefix].map((known) => `${prefix}[][${known}]`),
      );
      const last = lists[prefix].at(-1);
      if (last === undefined || last.has(key)) lists[prefix].push(new Map([[key, value]]));
      else last.set(key, value);
    } else if (name === 'success[]' || name === 'success') successes.push(value === '' ? null : booleanOf(name, value));
    // Some clients send the kinds of target that they were not given, with no value.
    else if (value !== '' || (name !== 'tag' && name !== 'environment')) others.push([name, value]);
  }

  const options = readOptions(others, OPTIONS);
  const question: GateQuestion = {
    selectors: lists.q.map(selectorOf),
    ignore: lists.ignore.map((fields) => ({ application: nameIn(fields, 'ignore'), version: fields.get('version') })),
    target: {
      environment: options.get('environment'),
      tag: options.get('tag'),
      mainBranch: flag(options, 'mainBranch'),
    },
    ...evidenceRulesOf(options),
  };
  return { question: withLatestOptions(question, options), limit: limitOf(options.get('limit')), successes };
}

/** Reads `/can-i-deploy`, the short form for one version. */
export function readShortQuery(parameters: Parameters): MatrixQuery {
  const options = readOptions(parameters, ['pacticipant', 'version', 'environment', 'to', 'strict', 'missingPacts']);
  const required = (name: string): string => options.get(name) ?? refuse(`The parameter "${name}" is missing.`);
  const selectors = [{ application: required('pacticipant'), version: required('version') }];
  const target = { environment: options.get('environment'), tag: options.get('to') };
  if (countTargets(target) !== 1) refuse('Give exactly one of the parameters "environment" and "to".');
  return {
    question: { selectors, ignore: [], target, ...evidenceRulesOf(options) },
    limit: DEFAULT_LIMIT,
    successes: [],
  };
}

function evidenceRulesOf(options: Fields): Pick<GateQuestion, 'strict' | 'missingPacts'> {
  const given = options.get('missingPacts');
  const missingPacts = MISSING_PACTS_RULES.find((rule) => rule === given);
  if (given !== missingPacts) refuse('The parameter "missingPacts" must be block or warn.');
  return { ...(flag(options, 'strict') && { strict: true }), ...(missingPacts && { missingPacts }) };
}

function readOptions(parameters: Parameters, known: string[]): Fields {
  const options: Fields = new Map();
  for (const [name, value] of parameters) {
    checkParameter(name, value, known.includes(name), known);
    if (options.has(name)) refuse(`The parameter "${name}" is given more than once.`);
    options.set(name, value);
  }
  return options;
}

function checkParameter(name: string, value: string, isKnown: boolean, known: string[]): void {
  if (!isKnown) refuse(`The parameter ${JSON.stringify(name)} is unknown. Known ones include ${known.join(', ')}.`);
  if (value === '') refuse(`The parameter "${name}" is empty. Is a variable unset?`);
}

function selectorOf(fields: Fields): VersionSelector {
  const selector: VersionSelector = {
    application: nameIn(fields, 'q'),
    version: fields.get('version'),
    tag: fields.get('tag'),
    branch: fields.get('branch'),
    environment: fields.get('environment'),
    latest: flag(fields, 'latest'),
    mainBranch: flag(fields, 'mainBranch'),
  };
  // `latest=false` is how a client says that it does mean every version.
  return isBare(selector) && !fields.has('latest') ? { ...selector, mayHaveLostVersion: true } : selector;
}

/** Keeps `latest` and `latestby` only where they depart from what the question means without them. */
function withLatestOptions(question: GateQuestion, options: Fields): GateQuestion {
  const { selectors, target } = question;
  const latestBy = options.get('latestby') ?? 'cvpv';
  if (!['cvpv', 'cvp', 'cp'].includes(latestBy)) refuse('The parameter "latestby" must be cvpv, cvp or cp.');
  const latest = flag(options, 'latest') ?? false;
  const isForEnvironment = target.environment !== undefined;
  const isLatestUsual = latest === (!isForEnvironment && namedApplications(question).length === 1);
  const countsOlder = latestBy === 'cvpv';
  const isLatestByUsual = isForEnvironment || countsOlder === selectors.length > 1;
  return {
    ...question,
    target: isLatestUsual ? target : { ...target, latest },
    olderResultsCount: isLatestByUsual ? undefined : countsOlder,
  };
}

function nameIn(fields: Fields, prefix: string): string {
  const given = [...fields.keys()].map((key) => `${prefix}[][${key}]`).join(' and ');
  return fields.get('pacticipant') ?? refuse(`${given} belongs to no ${prefix}[][pacticipant]. Is it given twice?`);
}

function flag(fields: Fields, name: string): true | undefined {
  return booleanOf(name, fields.get(name) ?? 'false') || undefined;
}

function booleanOf(name: string, value: string): boolean {
  if (value !== 'true' && value !== 'false') refuse(`The parameter "${name}" must be true or false.`);
  return value === 'true';
}

function limitOf(text: string | undefined): number {
  if (text === undefined) return DEFAULT_LIMIT;
  return /^0*[1-9]\d*$/.test(text) ? Number(text) : refuse('The parameter "limit" must be a whole number, at least 1.');
}
