import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { ROOT } from '../support/recording';

export interface Block {
  /** The page and the line of its opening fence. */
  place: string;
  /** Empty for a bare fence or an indented block. */
  language: string;
  code: string;
}

export interface Page {
  file: string;
  text: string;
  blocks: Block[];
  links: string[];
  anchors: string[];
}

export function parsePage(file: string, text: string): Page {
  const tokens = new MarkdownIt({ html: true }).parse(text, {});
  const blocks = tokens
    .filter(({ type }) => type === 'fence' || type === 'code_block')
    .map(({ map, info, content }) => ({ place: `${file}:${map[0] + 1}`, language: info, code: content }));
  const links = tokens
    .flatMap(({ children }) => children ?? [])
    .flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? [])
    .map(String);
  const slugs = tokens
    .filter((_, index) => tokens[index - 1]?.type === 'heading_open')
    .map(({ children }) => slugOf(children.map(({ content }) => content).join('')));
  const anchors = slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
  return { file, text, blocks, links, anchors };
}

/** As GitHub makes a heading's anchor. */
function slugOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

const docs = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' }).filter((name) =>
  name.endsWith('.md'),
);

export const PAGES = ['README.md', 'CONTRIBUTING.md', ...docs.map((name) => `docs/${name}`)].map((file) =>
  parsePage(file, readFileSync(join(ROOT, file), 'utf8')),
);

export function pageAt(path: string): Page {
  return PAGES.find(({ file }) => file === path);
}

/** The page that is run, and not only checked. */
export const TOUR = pageAt('docs/start/getting-started.md');
