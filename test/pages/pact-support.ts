import { Story } from '../broker/support';
import { startBroker } from '../support/broker-server';
import { interaction, pactText } from '../verify/support';
import { visit } from './site-support';

export const PAIR = '/pacts/provider/shop/consumer/web';
export const JSON_TYPE = { 'Content-Type': 'application/json' };

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', quot: '"', '#39': "'", amp: '&' };

/** What a reader sees, on one line. */
export function wordsOf(markup: string): string {
  return markup
    .replace(/^.*<main[^>]*>/s, '')
    .replace(/<\/?b>/g, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/&(lt|gt|quot|#39|amp);/g, (_, name: string) => ENTITIES[name] ?? '')
    .replace(/\s+/g, ' ');
}

export function expectAll(text: string, phrases: string[]): void {
  for (const phrase of phrases) expect(text).toContain(phrase);
}

export const answering = (description: string, body: unknown, more: object = {}): object =>
  interaction(description, { response: { headers: JSON_TYPE, body, ...more } });

/** A broker to which web publishes its pacts with shop. */
export async function startPair() {
  const server = await startBroker();
  const story = await Story.begin(server.database);
  const markupOf = async (target: string): Promise<string> => {
    const { status, text } = await visit(server, target.replace(server.url, ''));
    expect(status).toBe(200);
    return text;
  };
  return {
    server,
    story,
    markupOf,
    read: async (target: string) => wordsOf(await markupOf(target)),
    publish: (version: string, interactions: object[], details: { branch?: string; buildUrl?: string } = {}) =>
      story.broker.publish({
        version,
        branch: 'main',
        ...details,
        pacts: [{ source: 'pact.json', text: pactText(interactions) }],
      }),
    /** The address of the last result. */
    resultAddress: async (): Promise<string> =>
      (await server.call('GET', `${PAIR}/version/1/verification-results/latest`)).json._links.self.href,
  };
}
