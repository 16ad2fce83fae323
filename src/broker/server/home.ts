import { RELATIONS as OWN } from '../paths';
import type { Route } from './route';

const PROVIDER = '/pacts/provider/{provider}';
const PAIR = `${PROVIDER}/consumer/{consumer}`;
const APPLICATION = '/pacticipants/{pacticipant}';
const CAN_I_DEPLOY = '/can-i-deploy?pacticipant={pacticipant}&version={version}';

const RELATIONS: [relation: string, path: string, title: string][] = [
  ['self', '/', 'Index'],
  ['pb:publish-contracts', '/contracts/publish', "Publish a consumer version's pacts"],
  ['pb:publish-pact', `${PAIR}/version/{consumerApplicationVersion}`, 'Publish one pact'],
  ['pf:publish-provider-contract', '/provider-contracts/provider/{provider}/publish', 'Publish an OpenAPI document'],
  ['pb:provider-pacts-for-verification', `${PROVIDER}/for-verification`, 'The pacts that a provider should verify'],
  ['beta:provider-pacts-for-verification', `${PROVIDER}/for-verification`, 'An older name for the same'],
  ['pb:latest-pact-versions', '/pacts/latest', 'The latest pact of each integration'],
  ['pb:provider-pacts', PROVIDER, "A provider's pacts"],
  ['pb:latest-provider-pacts', `${PROVIDER}/latest`, "Each consumer's latest pact"],
  ['pb:provider-pacts-with-tag', `${PROVIDER}/tag/{tag}`, "A provider's pacts with a tag"],
  ['pb:latest-provider-pacts-with-tag', `${PROVIDER}/latest/{tag}`, "Each consumer's latest pact with a tag"],
  ['pb:provider-pacts-with-main-branch', `${PROVIDER}/branch`, "A provider's pacts on main branches"],
  ['pb:latest-provider-pacts-with-main-branch', `${PROVIDER}/branch/latest`, 'The pact of each main branch head'],
  ['pb:provider-pacts-with-branch', `${PROVIDER}/branch/{branch}`, "A provider's pacts on a branch"],
  ['pb:latest-provider-pacts-with-branch', `${PROVIDER}/branch/{branch}/latest`, 'The pact of each head of a branch'],
  ['pb:tagged-pact-versions', `${PAIR}/tag/{tag}`, "A pair's pacts with a tag"],
  ['pb:branch-pact-versions', `${PAIR}/branch/{branch}`, "A pair's pacts on a branch"],
  ['pb:latest-branch-pact-versions', `${PAIR}/branch/{branch}/latest/versions`, "A pair's pact at a branch head"],
  ['pb:main-branch-pact-versions', `${PAIR}/branch/versions`, "A pair's pacts on the main branch"],
  ['pb:latest-main-branch-pact-versions', `${PAIR}/branch/latest/versions`, "A pair's pact at the main branch head"],
  ['pb:integrations', '/integrations', 'Integrations'],
  ['pb:pacticipants', '/pacticipants', 'Applications'],
  ['pb:pacticipant', APPLICATION, 'An application'],
  ['pb:pacticipant-version', `${APPLICATION}/versions/{version}`, 'A version'],
  ['pb:pacticipant-version-tag', `${APPLICATION}/versions/{version}/tags/{tag}`, 'A tag of a version'],
  ['pb:pacticipant-branch', `${APPLICATION}/branches/{branch}`, 'A branch'],
  ['pb:pacticipant-branch-version', `${APPLICATION}/branches/{branch}/versions/{version}`, 'A version on a branch'],
  ['pb:latest-version', `${APPLICATION}/latest-version`, 'The latest version'],
  ['pb:latest-tagged-version', `${APPLICATION}/latest-version/{tag}`, 'The latest version with a tag'],
  ['pb:environments', '/environments', 'Environments'],
  ['pb:environment', '/environments/{uuid}', 'An environment'],
  ['pb:can-i-deploy-pacticipant-version-to-environment', `${CAN_I_DEPLOY}&environment={environment}`, 'The gate'],
  ['pb:can-i-deploy-pacticipant-version-to-tag', `${CAN_I_DEPLOY}&to={tag}`, 'The gate, for a tag'],
  [OWN.history, `${APPLICATION}/versions/{version}/pact-history`, "A version's providers, and its predecessor's"],
  [OWN.document, '/provider-contracts/provider/{provider}/version/{version}', "A version's OpenAPI document"],
  [OWN.drop, `${APPLICATION}/versions/{version}/dropped-providers/{provider}`, 'Say that a dependency has ended'],
  [OWN.missing, '/pacticipants/{provider}/missing-pacts', "The pacts that a provider's consumers lack"],
  [OWN.currentDocument, '/pacticipants/{provider}/current-document', "A provider's current OpenAPI document"],
  ['pb:metrics', '/metrics', 'Counts of what is stored'],
  ['pb:labels', '/labels', 'Labels'],
  ['pb:pacticipant-branch-versions', `${APPLICATION}/branches/{branch}/versions`, "A branch's versions"],
  ['pb:webhooks', '/webhooks', 'Webhooks'],
  ['pb:webhook', '/webhooks/{uuid}', 'A webhook'],
];

export const homeRoute: Route = {
  method: 'GET',
  path: '/',
  needs: 'read',
  about: 'nobody',
  answer: ({ baseUrl }) => ({
    body: {
      _links: Object.fromEntries(
        RELATIONS.map(([relation, path, title]) => [
          relation,
          { href: baseUrl + path, title, templated: path.includes('{') },
        ]),
      ),
    },
  }),
};
