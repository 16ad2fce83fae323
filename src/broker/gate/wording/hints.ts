import { isBlocking, type GateAnswer, type Hint } from '../../../core/gate/answer';
import { namedApplications } from '../../../core/gate/question';
import { shellWord } from '../../../support/text';

const SHOWN_BLOCKERS = 5;

/** Which version of a counterpart would clear its rows, or that none would. */
export function describeHint(hint: Hint, { question, rows }: GateAnswer, brokerFlags: readonly string[]): string[] {
  const { application, replaces, releases } = hint;
  const { environment = '' } = question.target;
  const named = namedApplications(question).join(' and ');
  const replaced = `${application} ${replaces.join(' and ')}`;

  if (hint.kind === 'none') {
    if (hint.searched !== undefined)
      return [`None of the ${hint.searched} newest candidates of ${application} has passed with this ${named}.`];
    // That a provider is absent has been said, together with what to do.
    if (replaces.length === 0) return [];
    if (hint.lastPassed === undefined) return [`No version newer than ${replaced} has passed with this ${named}.`];
    const isProvider = rows.some((row) => isBlocking(row) && row.consumer === application);
    const change = `The change is in ${named}: ${named} ${hint.lastPassed.version}, which is in ${environment}, has passed with ${replaced}.`;
    return [
      isProvider
        ? `${change} Undo it, or first deploy a ${application} that does not rely on what changed.`
        : `${change} Undo it, or first deploy a ${application} that gives what it now asks for.`,
    ];
  }

  const offMain = hint.isOffMainBranch ? ' (not on its main branch)' : '';
  const passed = `${application} ${hint.version}${offMain} has passed with this ${named}`;
  const inPlace = replaces.length === 0 ? '' : `, in place of ${replaced}`;
  const command = (...words: string[]): string =>
    `  ${['handfast', ...words, ...brokerFlags].map(shellWord).join(' ')}`;
  const ask = (selectors: { application: string; version?: string }[]): string => {
    const flags = selectors.flatMap(({ application: name, version }) => [
      '--app',
      name,
      '--version',
      version ?? 'VERSION',
    ]);
    return command('can-i-deploy', ...flags, '--to-environment', environment);
  };
  const endSupport = (version: string): string =>
    command('record-support-ended', '--app', application, '--version', version, '--environment', environment);

  switch (hint.kind) {
    case 'deploy-first': {
      const isAll = rows.filter(isBlocking).every((row) => [row.consumer, row.provider].includes(application));
      const effect = isAll ? 'this becomes a yes' : `${application} no longer blocks`;
      const isReady = `${passed}, and can go to ${environment} now.`;
      if (releases.length === 0) return [`${isReady} Deploy it first${inPlace}, and ${effect}.`];
      return [
        `${isReady} Once it has taken over from ${replaced}, ${effect}. A release counts until you end its support:`,
        ...releases.map(endSupport),
      ];
    }
    case 'deploy-together':
      return [
        `${passed}, but neither can go first. They can go together${inPlace}:`,
        ask([...question.selectors, hint]),
      ];
    case 'blocked': {
      const more = hint.blockers.length > SHOWN_BLOCKERS ? ' and more' : '';
      const blockers = hint.blockers.slice(0, SHOWN_BLOCKERS).join(', ') + more;
      return [`${passed}, but is itself kept out of ${environment} by ${blockers}. See why:`, ask([hint])];
    }
  }
}
