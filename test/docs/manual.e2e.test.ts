import { describeTypes } from '../../scripts/api-report/declarations';
import { ENTRY_POINTS } from '../../scripts/package/manifest';
import * as handfast from '../../src';
import { checkData } from './data';
import { pageAt, PAGES, parsePage, TOUR, type Block } from './pages';
import { checkShell } from './shell';
import { typeErrors } from './types';

const fenced = (language: string, code: string) => parsePage('bad.md', `~~~${language}\n${code}\n~~~`).blocks[0];

const FAULTS: [block: Block, complaint: string][] = [
  [fenced('ts', "import { contrakt } from 'handfast';"), 'contrakt'],
  [fenced('ts', "schema(Product, { id: 1, name: 'Mug', price: '9.5', currency: 'EUR' });"), "Type 'string'"],
  [fenced('ts', ".request({ method: 'GET' })"), "'path' is missing"],
  [fenced('ts', "await verify({ app, pactUrls: ['pacts'] });"), 'pactUrls'],
  [fenced('js', "require('handfast').contract({ consumer: 'web' });"), "'provider' is missing"],
  [fenced('sh', 'handfast publsh pacts'), "unknown command 'publsh'"],
  [fenced('sh', 'cd web && CI=1 npx handfast publish pacts \\\n  --brunch main'), "unknown option '--brunch'"],
  [fenced('sh', 'handfast can-i-deploy --version 1'), '--app'],
  [fenced('sh', 'handfast token create --scope admin'), 'admin'],
  [fenced('sh', 'npm run -s benchmark'), 'no npm script "benchmark"'],
  [fenced('sh', 'echo "unclosed'), 'unexpected EOF'],
  [fenced('json', '{ "a": 1, }'), 'JSON'],
  [fenced('yaml', 'a: 1\na: 2'), 'unique'],
  [fenced('yaml', 'steps:\n  - run: npx handfast verify --state states.ts'), "unknown option '--state'"],
  [fenced('yaml', 'interaction: a user\nrequest: { method: GET, path: / }'), 'response'],
  [fenced('text', 'npx handfast publish pacts'), 'is code'],
  [fenced('python', 'print(1)'), 'No check takes'],
  [fenced('', 'anything'), 'No check takes'],
  [parsePage('bad.md', '    handfast serve now').blocks[0], 'too many arguments'],
  [parsePage('bad.md', '    anything').blocks[0], 'No check takes'],
];

// getting-started.e2e.test.ts runs the tour's files.
const isRun = (block: Block) => block.language === 'js' && TOUR.blocks.includes(block);
const BLOCKS = PAGES.flatMap(({ blocks }) => blocks).filter((block) => !isRun(block));

let compiled: Map<Block, string[]>;
beforeAll(async () => {
  compiled = await typeErrors([...BLOCKS, ...FAULTS.map(([block]) => block)]);
});

async function check(block: Block): Promise<void> {
  const { language, code } = block;
  // The command reference indents its examples.
  if (language === 'sh' || (language === '' && code.startsWith('handfast '))) return checkShell(code);
  if (language === 'json' || language === 'yaml') return checkData(block);
  if (language === 'text') {
    if (/^(\$|npx|npm|handfast|import|const) /m.test(code)) throw new Error('`text` is for output, and this is code.');
    return;
  }
  const errors = compiled.get(block) ?? [`No check takes a block of the language "${language}".`];
  if (errors.length > 0) throw new Error(errors.join('\n'));
}

test.each(BLOCKS)('the block at $place is sound', (block) => expect(check(block)).resolves.toBeUndefined());

test.each(FAULTS)('a faulty block is refused: %j', (block, complaint) =>
  expect(check(block)).rejects.toThrow(complaint),
);

test('the API page names every export of the entry points that it describes, and every entry point', () => {
  const { text } = pageAt('docs/reference/api.md');
  const sections = text.split('\n## ');
  const described = ENTRY_POINTS.filter(({ name }) => sections.some((one) => one.startsWith(`${name}\n`)));
  const missing = describeTypes(described).exports.flatMap((listing) => {
    const [entry, ...names] = listing.split('\n').map((line) => line.trim().split(' ').at(-1));
    const section = sections.find((one) => one.startsWith(`${entry}\n`));
    expect(names).not.toEqual([]);
    return names.filter((name) => !new RegExp(`\`(new )?${name}\\b`).test(section)).map((name) => `${entry}: ${name}`);
  });

  expect(described.map(({ name }) => name)).toContain('handfast');
  expect(missing).toEqual([]);
  expect(
    ENTRY_POINTS.map(({ name }) => name).filter(
      (name) => !described.some((one) => one.name === name) && !text.includes(`\`${name}\``),
    ),
  ).toEqual([]);
});

test('each function in the tables of the API page is exported', () => {
  const matchers = pageAt('docs/reference/api.md')
    .text.split('\n### ')
    .find((one) => one.startsWith('Matchers'));
  const cells = matchers.match(/^\| `[^|]+/gm).join();
  const named = [...cells.matchAll(/(?:^\| |, |,\| )`(\w+)/g)].map(([, name]) => name);

  expect(named).toContain('like');
  expect(named.filter((name) => !(name in handfast))).toEqual([]);
});
