import { Client } from '../../scripts/bench/broker/client';
import { open } from './support';

export const PROVIDERS = ['shop', 'stock', 'billing'];

/** For each version of web, how many pacts it has. */
export async function pactCounts(database: string): Promise<Record<string, number>> {
  const rows = await (
    await open(database)
  ).read((session) =>
    session
      .selectFrom('versions')
      .innerJoin('applications', 'applications.id', 'application_id')
      .leftJoin('publications', 'version_id', 'versions.id')
      .select(({ fn }) => ['number', fn.count<number>('publications.id').as('pacts')])
      .where('name', '=', 'web')
      .groupBy('number')
      .execute(),
  );
  return Object.fromEntries(rows.map(({ number, pacts }) => [number, pacts]));
}

/** Four clients publish and report passes. `disaster` strikes in their midst, and each stops at its first error. */
export async function writeUntil(url: string, disaster: () => Promise<unknown>) {
  const client = new Client(url);
  const [published, passed]: [string[], string[]] = [[], []];
  let struck: Promise<unknown> | undefined;
  const write = async (writer: number): Promise<never> => {
    for (let build = 0; ; build += 1) {
      const version = `${writer}.${build}`;
      await client.publish('web', version, PROVIDERS);
      if (published.push(version) === 7) struck = disaster();
      await client.pass('web', version, 'shop');
      passed.push(version);
    }
  };
  const errors = await Promise.all([1, 2, 3, 4].map((writer) => write(writer).catch(String)));
  if (struck === undefined) throw new Error(errors.join('\n'));
  await struck;
  return { published, passed, errors };
}

export async function expectKept(database: string, url: string, { published, passed }: Record<string, string[]>) {
  const counts = await pactCounts(database);
  expect(Object.keys(counts)).toEqual(expect.arrayContaining(published!));
  expect(new Set(Object.values(counts))).toEqual(new Set([PROVIDERS.length]));
  const found = await Promise.all(passed!.map((version) => new Client(url).hasPassed('web', version, 'shop')));
  expect(new Set(found)).toEqual(new Set([true]));
}
