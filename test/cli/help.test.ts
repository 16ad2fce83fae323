import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { runBrokerCommand as handfast } from '../../scripts/conformance/gate/run-broker-command';
import { closingHelp, commandReference, nameOf, runnableCommands } from '../../scripts/reference/commands';
import { COMMAND_INDEX } from '../../src/cli/command-index';
import { createProgram } from '../../src/cli/program';

const everyCommand = (command: Command): Command[] => [command, ...command.commands.flatMap(everyCommand)];

function shellWords(line: string): string[] {
  const words = line.replaceAll('\\\n', ' ').match(/'[^']*'|"[^"]*"|\S+/g);
  return words.map((word) => word.replace(/^(['"])(.*)\1$/, '$2'));
}

test.each(everyCommand(createProgram()).map((command) => [nameOf(command), command] as const))(
  'the example in the help of %s is one that the program takes',
  async (_, command) => {
    const [name, ...words] = shellWords(closingHelp(command).example.split('\n\n')[0]);
    const program = createProgram(words);
    const ran: string[] = [];
    for (const one of runnableCommands(program)) one.action(() => void ran.push(nameOf(one)));

    await program.parseAsync(words, { from: 'user' });

    expect(name).toBe('handfast');
    expect(ran).toHaveLength(1);
    expect(runnableCommands(command).map(nameOf)).toContain(ran[0]);
    expect(command.description()).not.toBe('');
    expect(command.options.filter(({ description }) => description === '')).toEqual([]);
  },
);

test('the index names just the commands that its modules add', () => {
  const listed = Object.values(COMMAND_INDEX).flatMap((modules) =>
    modules.flatMap((one) => Object.keys(one.summaries)),
  );

  expect(createProgram().commands.map((command) => command.name())).toEqual(listed);
  expect(createProgram([]).helpInformation()).toBe(createProgram().helpInformation());
});

test.each([
  ['help', 'handfast <command>'],
  ['help verify', 'handfast verify'],
  ['help token create', 'handfast token create'],
  ['token help create', 'handfast token create'],
  ['publish -h', 'handfast publish'],
  ['can-i-deploy --pacticpant web --help', 'handfast can-i-deploy'],
])('%s shows help', async (line, usage) => {
  expect(await handfast(line.split(' '))).toEqual({
    exitCode: 0,
    stdout: expect.stringContaining(`Usage: ${usage} [options]`),
    stderr: '',
  });
});

test('docs/reference/commands.md is what "npm run reference" writes', () => {
  expect(readFileSync(join(__dirname, '../../docs/reference/commands.md'), 'utf8')).toBe(commandReference());
});
