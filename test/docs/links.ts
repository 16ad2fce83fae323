import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { ROOT } from '../support/recording';
import { PAGES, type Page } from './pages';

/** The relative links that lead to no file, or to no heading of a page. */
export function brokenLinks(page: Page): string[] {
  return page.links.filter((link) => {
    if (URL.canParse(link)) return false;
    const [path, anchor] = link.split('#');
    const file = path === '' ? page.file : posix.join(posix.dirname(page.file), path);
    if (anchor === undefined) return !existsSync(join(ROOT, file));
    return ![page, ...PAGES].find((other) => other.file === file)?.anchors.includes(anchor);
  });
}
