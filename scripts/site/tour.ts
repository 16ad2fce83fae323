import { applicationPath, pathOf, publicationPath, versionPath } from '../../src/broker/paths';
import { sampleVersion, type Spelling } from './sample';

type Linked = { _links: { self: { href: string } } };

interface Matrix {
  matrix: { verificationResult: Linked; documentCheck?: Linked }[];
}

/** The address of each kind of page, on a server that holds the sample. */
export async function tourOf(url: string, spell: Spelling = String): Promise<Record<string, string>> {
  const [shop, app] = [spell('shop'), spell('mobile-app')];
  const question = (build: number): string => {
    const version = spell(sampleVersion('shop', build));
    return `/can-i-deploy?${new URLSearchParams({ pacticipant: shop, version, environment: 'production' }).toString()}`;
  };
  const { matrix } = (await (await fetch(url + question(3))).json()) as Matrix;
  const pact = publicationPath(shop, app, spell(sampleVersion('mobile-app', 3)));
  const paths = {
    overview: '/',
    production: '/?environment=production',
    applications: '/pacticipants',
    application: applicationPath(shop),
    version: versionPath(shop, spell(sampleVersion('shop', 2))),
    form: '/matrix',
    yes: question(2),
    no: question(3),
    matrix: pathOf('matrix', 'provider', shop, 'consumer', app),
    pact,
    changes: `${pact}/diff/previous-distinct`,
    verification: matrix[0]?.verificationResult._links.self.href.slice(url.length),
    findings: matrix.find(({ documentCheck }) => documentCheck)?.documentCheck?._links.self.href.slice(url.length),
    usage: `${applicationPath(shop)}/usage`,
    field: `${applicationPath(shop)}/usage?search=price`,
    unused: `${applicationPath(spell('payments'))}/usage`,
    missing: applicationPath(spell('shops')),
  };
  return Object.fromEntries(Object.entries(paths).map(([name, path]) => [name, url + path]));
}
