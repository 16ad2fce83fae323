import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/recording';
import { brokenLinks } from './links';
import { pageAt, PAGES, parsePage, TOUR, type Page } from './pages';

const WORD_BUDGET = 12_000;
/** Three screens. */
const MAX_GUIDE_LINES = 150;

const below = (folder: string) => PAGES.filter(({ file }) => file.startsWith(`docs/${folder}/`));
const outputsOf = ({ blocks }: Page) => blocks.filter(({ language }) => language === 'text').map(({ code }) => code);

test.each(PAGES)('the links of $file resolve', (page) => expect(brokenLinks(page)).toEqual([]));

test('a link to a missing file, image or heading is found', () => {
  const sound = '# A `b`?\n# A b\n[](#a-b) [](#a-b-1) [](../README.md#limits) [](https://example.com/none.md)';
  const page = parsePage('docs/bad.md', `${sound} [](none.md) ![](none.png) [](#a-b-2) [](upgrading.md#none)`);
  expect(brokenLinks(page)).toEqual(['none.md', 'none.png', '#a-b-2', 'upgrading.md#none']);
});

test('the README links to every page', () => {
  const [readme, ...others] = PAGES;
  expect(others.map(({ file }) => file).filter((file) => !readme.links.includes(file))).toEqual([]);
});

test('start and guides together stay within their budget, code included', () => {
  const words = [...below('start'), ...below('guides')].flatMap(({ text }) => text.match(/\S+/g));

  expect(words.length).toBeLessThan(WORD_BUDGET);
});

test.each(below('guides'))('$file is short, and has an example before its first section', ({ text }) => {
  expect(text.split('\n').length).toBeLessThanOrEqual(MAX_GUIDE_LINES);
  expect(text.split('\n## ')[0]).toContain('```');
});

test('the output in the README is that of the tutorial, which is run', () => {
  const shown = outputsOf(pageAt('README.md'));

  expect(shown).not.toEqual([]);
  expect(outputsOf(TOUR)).toEqual(expect.arrayContaining(shown));
});

test('the times in the README are those of the benchmarks', () => {
  const times = pageAt('README.md').text.match(/\b[\d.]+ m?s\b/g);
  const { text } = pageAt('docs/reference/benchmarks.md');

  expect(times.filter((time) => !text.includes(` ${time}`))).toEqual([]);
});

test('the configuration page names every variable of ours that the source reads', () => {
  const names = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts') && !file.startsWith(join('integrations', 'pact')))
    .flatMap(
      (file) => readFileSync(join(ROOT, 'src', file), 'utf8').match(/(?<=env\.|')(HANDFAST|PACT)_\w*[A-Z]\b/g) ?? [],
    );
  const { text } = pageAt('docs/reference/configuration.md');

  expect(names).toContain('PACT_BROKER_TOKEN');
  // The server's table leaves the common start out.
  expect(names.filter((name) => !text.includes(name.replace(/^PACT_BROKER_/, '')))).toEqual([]);
});
