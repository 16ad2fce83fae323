import { Command, type Argument, type Option } from 'commander';
import { addBrokerOptions } from '../../src/cli/broker/location';
import { createProgram } from '../../src/cli/program';
import { selectorOptions } from '../../src/cli/flags/selector-options';
import { groupBy } from '../../src/group-by';

export const RENEW = 'node -r ./scripts/register.js scripts/reference/main.ts';

const INTRODUCTION = `# Commands

<!-- Generated from the program. Renew it with: ${RENEW} -->

\`handfast COMMAND --help\` prints the same. Answers go to standard output, and notices and [errors](errors.md) to standard error.

| Exit code | Meaning |
| - | - |
| 0 | A pass or a yes |
| 1 | A broken contract or a no, the gate's "unknown" included |
| 2 | Handfast could not judge: bad usage, bad input, or a service that is not there |`;

const SHARED: Record<string, readonly Option[]> = {
  'Broker flags': addBrokerOptions(new Command()).options,
  'Selector flags': selectorOptions(),
};

/** The page as Markdown, not yet formatted. */
export function commandReference(): string {
  const groups = [...groupBy(createProgram().commands, (command) => command.helpGroup().replace(/:$/, ''))];
  const index = groups.map(([heading, commands]) => [
    heading,
    commands.flatMap(runnableCommands).map(nameOf).map(linkTo).join(', '),
  ]);
  const sections = [
    INTRODUCTION,
    table(['Group', 'Commands'], index),
    '## Shared flags',
    ...Object.entries(SHARED).flatMap(([name, options]) => [`### ${name}`, flagTable(new Command(), [], options)]),
    ...groups.flatMap(([heading, commands]) => [
      `## ${heading}`,
      ...commands.flatMap(runnableCommands).flatMap(describe),
    ]),
  ];
  return `${sections.join('\n\n')}\n`;
}

export function runnableCommands(command: Command): Command[] {
  return command.commands.length === 0 ? [command] : command.commands.flatMap(runnableCommands);
}

/** Such as `token create`. */
export function nameOf(command: Command): string {
  return command.parent?.parent ? `${nameOf(command.parent)} ${command.name()}` : command.name();
}

/** What a command's help says below its flags. */
export function closingHelp(command: Command): { notes: string; example: string } {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  const [notes = '', example = ''] = help.slice(command.helpInformation().length).split('Example:');
  return { notes: notes.trim(), example: example.trim() };
}

function describe(command: Command): string[] {
  const isAmong = (options: readonly Option[]) => (option: Option) =>
    options.some(({ flags, description }) => flags === option.flags && description === option.description);
  const shared = Object.entries(SHARED).filter(([, options]) => options.every(isAmong(command.options)));
  const own = command.options.filter((option) => !shared.some(([, options]) => isAmong(options)(option)));
  const { notes, example } = closingHelp(command);
  const links = shared.map(([name]) => linkTo(name.toLowerCase())).join(' and the ');
  const about = [command.description().replace(/\.?$/, '.'), notes].map(escaped);
  return [
    `### ${nameOf(command)}`,
    [...about, links && `Takes the ${links}.`].filter(Boolean).join(' '),
    `\`\`\`sh\n${example}\n\`\`\``,
    flagTable(command, command.registeredArguments, own),
  ].filter(Boolean);
}

function flagTable(command: Command, operands: readonly Argument[], options: readonly Option[]): string {
  const help = command.createHelp();
  const rows = [
    ...operands.map((operand) => {
      const name = `${operand.name()}${operand.variadic ? '...' : ''}`;
      return [`\`${operand.required ? `<${name}>` : `[${name}]`}\``, escaped(help.argumentDescription(operand))];
    }),
    ...options
      .filter(({ hidden }) => !hidden)
      .map((option) => [
        `\`${option.flags}\``,
        `${option.mandatory ? '**required:** ' : ''}${escaped(help.optionDescription(option))}`,
      ]),
  ];
  return rows.length === 0 ? '' : table(['Argument or flag', 'Meaning'], rows);
}

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [header, header.map(() => '-'), ...rows].map(line).join('\n');
}

function linkTo(heading: string): string {
  return `[${heading}](#${heading.replaceAll(' ', '-')})`;
}

function escaped(text: string): string {
  return text.replace(/[*<$]|\b_/g, '\\$&');
}
