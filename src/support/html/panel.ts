import { html, type Content, type Html } from './html';

interface PanelTop {
  title: Content;
  /** Stands before the title. */
  status?: Content;
  aside?: Content;
  id?: string;
}

/** A card about one interaction or operation. */
export function panel({ title, status, aside, id }: PanelTop, body: Content): Html {
  return html`<article class="card panel" ${id !== undefined && html`id="${id}"`}>
    <header>
      ${status}
      <h3>${title}</h3>
      ${aside !== undefined && html`<span class="panel-aside">${aside}</span>`}
    </header>
    ${body}
  </article>`;
}

export function givenStates(states: readonly Content[]): Content {
  const lines = states.map((state, index) => html`<li><b>${index === 0 ? 'Given' : 'and'}</b> ${state}</li>`);
  return (
    states.length > 0 &&
    html`<ul class="given">
      ${lines}
    </ul>`
  );
}

export function disclosure(summary: Content, body: Content, isOpen = false): Html {
  return html`<details class="disclosure" ${isOpen && 'open'}>
    <summary>${summary}</summary>
    ${body}
  </details>`;
}
