import { chip, codeBlock } from '../../../support/html/components';
import { html, type Content } from '../../../support/html/html';
import { shellWord } from '../../../support/text';
import type { Call } from '../../server/route';
import type { Overview } from '../service/overview';

interface Step {
  title: string;
  isDone: boolean;
  text: string;
  commands: string[];
}

/** Guides a new broker until it has a pact, a verification and a deployment. Without an overview, it has no pact yet. */
export function firstSteps(call: Call, overview?: Overview): Content {
  const steps = stepsOf(call, overview);
  const next = steps.find(({ isDone }) => !isDone);
  if (next === undefined) return undefined;
  const items = steps.map((step, index) => {
    const address = `export PACT_BROKER_BASE_URL=${shellWord(call.baseUrl)}`;
    const how = html`<p>${step.text}</p>
      ${codeBlock([address, ...step.commands].join('\n'))}
      <p class="muted small">
        If this broker asks for credentials, also set <code>PACT_BROKER_TOKEN</code> to a token that may write.
      </p>`;
    const state = step.isDone ? 'done' : step === next ? 'next' : 'later';
    return html`<li><strong>${index + 1}. ${step.title}</strong> ${chip(state)} ${step === next && how}</li>`;
  });
  return html`<ol class="card steps" aria-label="First steps">
    ${items}
  </ol>`;
}

const INSTALL = 'npm install --save-dev path/to/handfast.tgz';

function stepsOf({ limitedTo }: Call, overview?: Overview): Step[] {
  const integrations = overview?.all[0]?.integrations ?? [];
  const first = integrations.find(({ status }) => status === 'passed') ?? integrations[0];
  const [row] = first?.rows ?? [];
  const provider = shellWord(first?.provider ?? 'PROVIDER');
  const environments = overview?.all.flatMap(({ environment }) => environment ?? []) ?? [];
  const environment = shellWord(
    (environments.find(({ production }) => production) ?? environments[0])?.name ?? 'production',
  );
  const release = (application = '', version = 'VERSION'): string[] => {
    const flags = `--app ${shellWord(application)} --version ${shellWord(version)}`;
    return [
      `npx handfast can-i-deploy ${flags} --to-environment ${environment} &&`,
      `  npx handfast record-deployment ${flags} --environment ${environment}`,
    ];
  };
  const consumerFlag = limitedTo === undefined ? '' : ` --consumer ${shellWord(limitedTo)}`;
  return [
    {
      title: 'Publish a pact',
      isDone: overview !== undefined,
      text: "In the consumer's project, install Handfast and let it write a first test. Then record the pact and publish it.",
      commands: [
        INSTALL,
        `npx handfast init consumer${consumerFlag} --provider ${provider}`,
        'npx handfast record -- npm test',
        'npx handfast publish pacts --consumer-app-version 1.0.0 --branch main',
      ],
    },
    {
      title: 'Verify it',
      isDone: overview?.hasVerified ?? false,
      text: "In the provider's project, let Handfast write a test that replays the pact. Or start the provider, and verify it by its address.",
      commands: [
        INSTALL,
        `npx handfast init provider --provider ${provider}`,
        '# Or, against a provider that is running:',
        `npx handfast verify --provider ${provider} --provider-base-url URL --provider-app-version 1.0.0 --provider-version-branch main --publish-verification-results`,
      ],
    },
    {
      title: 'Record a deployment',
      isDone: overview?.hasDeployed ?? false,
      text: 'Ask the gate before each deployment, and record it afterwards, so that the gate knows what is live. The provider goes first.',
      commands: [...release(first?.provider, row?.providerVersion), ...release(first?.consumer, row?.consumerVersion)],
    },
  ];
}
