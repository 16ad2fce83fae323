import type { Finding } from '../../src/analysis/openapi/finding';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import MarkdownIt from 'markdown-it';
import { runBrokerCommand } from '../../scripts/conformance/gate/run-broker-command';
import { checkMarkdown } from '../../src/analysis/openapi/markdown';
import type { CheckedPact, CheckReport } from '../../src/analysis/openapi/report';
import { content, documentWith, object, pactWith, STRING } from './documents';
import { folderWith } from './folder';

const answering = (meta: object) =>
  documentWith({ responses: { 200: content(object({ meta }, { required: ['meta'] })) } });
const SURE = answering(object({ note: STRING }, { required: ['note'] }));
const FILES = {
  'sure.json': SURE,
  'vague.json': answering({ type: 'object' }),
  'gone.json': documentWith({}, { paths: {} }),
  'web.json': pactWith({}, { body: { meta: { note: 'a' } } }),
};

function check(line: string, at = folderWith(FILES)) {
  return runBrokerCommand(['check', ...line.split(' ').map((word) => word.replace(/^\w+\.json$|\w+\.md$/, at))]);
}

test.each([
  ['vague.json web.json', 0, /as far as it can be decided/],
  ['vague.json web.json --strict', 1, /--strict does not take/],
  ['vague.json web.json --against sure.json', 1, /\] \(new\)[^]*; 1 new\.\n.* may break web/],
  ['vague.json web.json --against vague.json', 0, /\] \(not new\)[^]*; 0 new\.\n.*as far as it can be decided/],
  ['vague.json web.json --against vague.json --strict', 1, /--strict does not take/],
  ['sure.json web.json --against vague.json --strict', 0, /breaks none of these pacts\./],
  ['gone.json web.json --against gone.json', 1, /BREAKS.*\(not new\)/],
  ['sure.json web.json --against lost.json', 2, /Cannot read .*lost\.json/],
  ['sure.json web.json --against web.json', 2, /web\.json is not an OpenAPI document/],
  ['sure.json web.json --report html=a.md', 2, /--report takes markdown=FILE or json=FILE/],
  ['sure.json web.json --report markdown=a.md --report markdown=b.md', 2, /one format twice/],
])('check %s exits %i', async (line, exitCode, text) => {
  const run = await check(line);
  expect([run.exitCode, run.stdout + run.stderr]).toEqual([exitCode, expect.stringMatching(text)]);
});

test('either document may be a URL, whose secrets are not shown', async () => {
  const server = createServer(({ url = '' }, response) => {
    response.writeHead(url.startsWith('/live') ? 200 : 404, { Connection: 'close' }).end(JSON.stringify(SURE));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const base = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const run = await check(`vague.json web.json --against ${base}/live?token=secret -o json`);
    expect(JSON.parse(run.stdout)).toMatchObject({
      outcome: 'failed',
      counts: { new: 1 },
      pacts: [{ against: [`${base}/live`], findings: [{ severity: 'undecided', isNew: true }] }],
    });
    expect((await check(`${base}/live web.json`)).exitCode).toBe(0);
    const lost = await check(`sure.json web.json --against ${base}/lost?token=secret`);
    expect(lost).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(`Cannot fetch ${base}/lost:`) });
    expect(run.stdout + lost.stderr).not.toContain('secret');
  } finally {
    server.close();
  }
});

describe('the Markdown report', () => {
  const finding = (rest: Partial<Finding>): Finding => ({
    consumer: 'web',
    ...{ severity: 'error', code: 'c', message: 'm', interaction: 'i', pactPlace: 'p', documentPlace: 'd' },
    ...rest,
  });
  const pact = (rest: Partial<CheckedPact>): CheckedPact => ({
    ...{ consumer: 'web', source: 's', versions: [], interactions: 1, messages: 0, against: ['old'], findings: [] },
    ...rest,
  });
  const markdownOf = (...pacts: CheckedPact[]) => {
    const counts = { error: 1, warning: 0, undecided: 0, unchecked: 0, new: 0, interactions: 1, messages: 0 };
    const report: CheckReport = { outcome: 'failed', document: 'api.yaml', provider: 'shop', counts, pacts };
    return checkMarkdown(report);
  };

  test('is written for a check that fails, and names the line', async () => {
    const at = folderWith(FILES);
    expect((await check('vague.json web.json --against sure.json --report markdown=pr.md', at)).exitCode).toBe(1);
    expect(readFileSync(at('pr.md'), 'utf8')).toMatch(
      /may break `web`[^]*### New findings[^]*vague\.json:\d+ #\/paths/,
    );
  });

  test('says who breaks and where that is deployed, with new findings first', () => {
    const versions = [{ number: '7', environments: ['production'] }];
    const findings = [finding({ message: 'old', isNew: false }), finding({ message: 'fresh', isNew: true })];
    const text = markdownOf(pact({ consumer: 'app' }), pact({ versions, findings }));
    expect(text).toContain('The document of `shop` breaks `web`\n');
    expect(text).toContain('| `web` | `7` | `production` | **breaks** |\n| `app` | `s` | not known | passes |');
    expect(text).toMatch(/### New findings\n\n.*`fresh`[^]*### Other findings\n\n.*`old`/);
  });

  test("keeps users' text inside code spans", () => {
    const nasty = '` <img src=x> @team [a](b) \\| ``````` \n# title -->`';
    const findings = [finding({ message: nasty, interaction: nasty, pactPlace: nasty, documentPlace: nasty })];
    const versions = [{ number: nasty, environments: [nasty] }];
    const text = markdownOf(pact({ consumer: nasty, against: [nasty], versions, findings }));
    const page = new MarkdownIt({ html: true, linkify: true }).render(text);
    expect(page).toContain('&lt;img src=x&gt; @team');
    expect(page.replace(/<code>.*?<\/code>/g, '')).not.toMatch(/img|@team|title|`/);
    for (const row of text.match(/^\|.*/gm)!) expect(row.split('|')).toHaveLength(6);
  });

  test('fits a comment however much there is, and says what it left out', () => {
    const long = (index: number) => `${index}${'𝒳'.repeat(2000)}`;
    const pacts = Array.from({ length: 300 }, (_, index) =>
      pact({ consumer: long(index), findings: [finding({ message: long(index), isNew: index === 299 })] }),
    );
    const text = markdownOf(...pacts);
    expect(Buffer.byteLength(text)).toBeLessThan(65_536);
    expect(text).toMatch(
      /\| and \d+ more [^]*### New findings\n\n- \*\*BREAKS\*\* `299[^]*no room for (\d+) more findings, of which \1 fail/,
    );
  });
});
