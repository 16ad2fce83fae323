import { createHash } from 'node:crypto';
import { html, Html, type Content } from './html';
import { STYLES } from './styles';

export interface PageContent {
  title: string;
  body: Html;
}

interface Frame extends PageContent {
  /** Where the wordmark leads. */
  home?: string;
  /** The rest of the top bar. */
  navigation?: Content;
}

const STYLE = new Html(`<style>${STYLES}</style>`);

/** No script, no style but the one sheet, and nothing from elsewhere. So a `style` attribute has no effect. */
export const CONTENT_POLICY = [
  "default-src 'none'",
  `style-src 'sha256-${createHash('sha256').update(STYLES).digest('base64')}'`,
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'self'",
].join('; ');

const LOGO =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 28 28" fill="none" stroke-width="3" aria-hidden="true">' +
  '<circle cx="10" cy="14" r="7" stroke="#6d6ff0"/><circle cx="18" cy="14" r="7" stroke="#1aa389"/>' +
  '<path d="M10 7a7 7 0 0 1 7 7" stroke="#6d6ff0"/></svg>';

export function page({ title, body, home, navigation }: Frame): string {
  const wordmark = html`${new Html(LOGO)}Handfast`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · Handfast</title>
        <link rel="icon" href="data:image/svg+xml,${encodeURIComponent(LOGO)}" />
        ${STYLE}
      </head>
      <body>
        <a class="skip" href="#content">Skip to content</a>
        <header class="top">
          <div>
            ${
              home === undefined
                ? html`<span class="wordmark">${wordmark}</span>`
                : html`<a class="wordmark" href="${home}">${wordmark}</a>`
            }
            ${navigation}
          </div>
        </header>
        <main id="content" tabindex="-1">${body}</main>
      </body>
    </html>`.text;
}

/** For a file that is opened with no server. */
export function standalonePage({ title, body }: PageContent): string {
  return page({ title, body });
}
