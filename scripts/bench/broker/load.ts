import { messageOf } from '../../../src/support/errors';
import type { Client } from './client';
import { nameOf, providersOf } from './history';
import { ask, QUESTIONS } from './questions';

export interface Load {
  builds: number;
  errors: string[];
  lostWrites: number;
}

export const REQUESTS_OF_A_BUILD = 5;

/** Each client runs one build after another: publish, list pacts, fetch one, report a pass, ask the gate. */
export async function putUnderLoad(client: Client, clients: number, seconds: number): Promise<Load> {
  const load: Load = { builds: 0, errors: [], lostWrites: 0 };
  const end = performance.now() + seconds * 1000;
  const acknowledged: [consumer: string, version: string, provider: string][] = [];
  const run = async (application: number): Promise<void> => {
    const consumer = nameOf(application);
    const provider = nameOf(providersOf(application)[0] ?? 0);
    for (let build = 0; performance.now() < end; build += 1) {
      const version = `load-${application}-${build}`;
      try {
        await client.publish(consumer, version, [provider]);
        await ask(QUESTIONS['pacts to verify'], client, application);
        await client.pass(consumer, version, provider);
        acknowledged.push([consumer, version, provider]);
        await ask(QUESTIONS['can-i-deploy, yes'], client, application);
        load.builds += 1;
      } catch (error) {
        load.errors.push(messageOf(error));
      }
    }
  };
  await Promise.all(Array.from({ length: clients }, (_, application) => run(application)));
  for (const write of acknowledged) if (!(await client.hasPassed(...write))) load.lostWrites += 1;
  return load;
}
