import { isBlocking, type GateAnswer, type Hint } from '../gate/answer';
import { namedApplications } from '../gate/question';
import { shellWord } from './text';

const SHOWN_BLOCKERS = 5;

/** Which version of a counterpart would clear its rows, or that none would. */
export function describeHint(hint: Hint, { question, rows }: GateAnswer, brokerFlags: readonly string[]): string[] {
  const { application, replaces } = hint;
  const { environment = '' } = question.target;
  const named = namedApplications(question).join(' and ');
  const replaced = `${application} ${replaces.join(' and ')}`;

  if (hint.kind === 'none') {
    if (hint.searched !== undefined)
      return [`None of the ${hint.searched} newest candidates of ${application} has passed with this ${named}.`];
    // That a provider is absent has been said, together with what to do.
    return replaces.length === 0 ? [] : [`No version newer than ${replaced} has passed with this ${named}.`];
  }

  const offMain = hint.isOffMainBranch ? ' (not on its main branch)' : '';
  const passed = `${application} ${hint.version}${offMain} has passed with this ${named}`;
  const inPlace = replaces.length === 0 ? '' : `, in place of ${replaced}`;
  const ask = (selectors: { application: string; version?: string }[]): string => {
    const flags = selectors.flatMap(({ application: name, version }) => [
      '--pacticipant',
      name,
      '--version',
      version ?? 'VERSION',
    ]);
    const words = ['handfast', 'can-i-deploy', ...flags, '--to-environment', environment, ...brokerFlags];
    return `  ${words.map(shellWord).join(' ')}`;
  };

  switch (hint.kind) {
    case 'deploy-first': {
      const isAll = rows.filter(isBlocking).every((row) => [row.consumer, row.provider].includes(application));
      const effect = isAll ? 'this becomes a yes' : `${application} no longer blocks`;
      return [`${passed}, and can go to ${environment} now. Deploy it first${inPlace}, and ${effect}.`];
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
