import { interaction, pactFile, rule, serve, verifyCommand } from './support';

test('the JSON report of 20,000 failures is printed whole', async () => {
  const many = Array.from({ length: 20_000 }, (_, n) => interaction('broken', { given: `state ${n}` }));
  const { code, stdout } = await verifyCommand(pactFile(many), await serve(), '--ignore-states', '--output', 'json');
  const { interactions } = JSON.parse(stdout);
  expect([code, interactions.length]).toEqual([1, 20_000]);
  expect(interactions.at(-1).rerun).toContain("--filter-state 'state 19999'");
});

test('of 30,000 mismatches, the report says how many it left out', async () => {
  const response = { body: [1], matchingRules: { body: { $: rule({ match: 'type' }) } } };
  const url = await serve((_, answer) => answer.end(JSON.stringify(Array(30_000).fill('a'))));
  const { stdout } = await verifyCommand(pactFile([interaction('a', { response })]), url, '--output', 'json');
  const [{ mismatches, moreMismatches }] = JSON.parse(stdout).interactions;
  expect([mismatches.length, moreMismatches]).toEqual([100, 29_900]);
});
