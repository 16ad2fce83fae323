import { Command, type Argument, type Option } from 'commander';
import { addBrokerOptions } from '../../src/cli/broker/which-broker';
import { selectorOptions } from '../../src/cli/flags/selector-options';
import { createProgram } from '../../src/cli/program';
import { groupBy } from '../../src/support/lists';

const INTRODUCTION = `# Commands

<!-- Generated from the program by \`npm run reference\`. -->

\`handfast COMMAND --help\` prints the same. Answers go to standard output, in the format that \`-o, --output\` names.
The first format listed is the default. Notices and [errors](errors.md) go to standard error. \`--pacticipant\` is another
name for \`--app\`. Each command links to the groups of [shared flags](#shared-flags) that it also takes.

- Exit code 0: a pass or a yes.
- Exit code 1: a broken contract or a no, the gate's "unknown" included.
- Exit code 2: Handfast could not judge, because of bad usage, bad input, or a service that is not there.`;

/** The lines of the flags that many commands take, by the name of their section. */
type SharedFlags = [name: string, lines: string[]][];

/** The text of docs/reference/commands.md. */
export function commandReference(): string {
  const program = createProgram();
  const shared = sharedFlags(program);
  const groups = [...groupBy(program.commands, (command) => command.helpGroup().replace(/:$/, ''))];
  const sections = [
    INTRODUCTION,
    [...groups.map(([heading]) => heading), 'Shared flags'].map((heading) => linkTo(heading, heading)).join(' · '),
    ...groups.flatMap(([heading, commands]) => [
      `## ${heading}`,
      ...commands.flatMap(runnableCommands).flatMap((command) => describe(command, shared)),
    ]),
    '## Shared flags',
    ...shared.flatMap(([name, lines]) => [`### ${name} flags`, lines.join('\n')]),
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

function sharedFlags(program: Command): SharedFlags {
  const broker = flagLines(addBrokerOptions(new Command()).options);
  const of = (name: string): string[] => flagLines(program.commands.find((one) => one.name() === name)?.options ?? []);
  const commonTo = (one: string, other: string): string[] =>
    of(one).filter((line) => of(other).includes(line) && !broker.includes(line));
  return [
    ['Gate', commonTo('can-i-deploy', 'can-i-merge')],
    ['Version', commonTo('record-deployment', 'describe-version')],
    ['Webhook', commonTo('create-webhook', 'create-or-update-webhook')],
    ['Selector', flagLines(selectorOptions())],
    ['Broker', broker],
    ['Database', commonTo('export', 'restore')],
  ];
}

function describe(command: Command, shared: SharedFlags): string[] {
  const lines = flagLines(command.options);
  const taken = shared.filter(([, common]) => common.every((line) => lines.includes(line)));
  const links = taken.map(([name]) => linkTo(`${name} flags`, name.toLowerCase()));
  const formats = command.options.find(isOutput)?.argChoices;
  const { notes, example } = closingHelp(command);
  const about = [
    escaped(command.description().replace(/\.?$/, '.')),
    escaped(notes),
    links.length > 0 && `Flags: ${links.join(', ')}.`,
    formats && `\`--output ${formats.join('|')}\``,
  ];
  return [
    `### ${nameOf(command)}`,
    about.filter(Boolean).join(' '),
    example.replace(/^/gm, '    '),
    [
      ...command.registeredArguments.map(operandLine),
      ...lines.filter((line) => !taken.some(([, common]) => common.includes(line))),
    ].join('\n'),
  ].filter(Boolean);
}

const help = new Command().createHelp();

function operandLine(operand: Argument): string {
  const name = `${operand.name()}${operand.variadic ? '...' : ''}`;
  return `- \`${operand.required ? `<${name}>` : `[${name}]`}\`: ${escaped(help.argumentDescription(operand))}`;
}

function flagLines(options: readonly Option[]): string[] {
  return options
    .filter((option) => !isOutput(option))
    .map(
      (option) =>
        `- \`${option.flags}\`${option.mandatory ? ' (required)' : ''}: ${escaped(help.optionDescription(option))}`,
    );
}

function isOutput({ flags, argChoices, defaultValue }: Option): boolean {
  return flags === '-o, --output <format>' && defaultValue === argChoices?.[0];
}

function linkTo(heading: string, text: string): string {
  return `[${text}](#${heading.toLowerCase().replaceAll(',', '').replaceAll(' ', '-')})`;
}

function escaped(text: string): string {
  return text.replace(/[*<$]|\b_/g, '\\$&');
}
