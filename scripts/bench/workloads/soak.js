// Counts wrong verdicts of the consumer's mock. One test in four makes a mistake, and swallows the error.
const { contract, ContractError, regex } = require('handfast');
const { getJson, headersOf } = require('./catalogue');

const interaction = contract({ consumer: 'web', provider: 'shop' })
  .interaction('a product')
  .request({ method: 'GET', path: '/product', headers: headersOf(0, regex) })
  .response({ status: 200, body: {} });

const right = ({ url }) => getJson(`${url}/product`);
const mistakes = [
  () => undefined,
  ({ url }) => getJson(`${url}/product?wrong`),
  (mock) => right(mock).then(() => right(mock)),
  (mock) => right(mock).then(() => void getJson(`${mock.url}/not-awaited`).catch(() => undefined)),
];

async function main() {
  const wrong = { falseFailures: 0, falsePasses: 0 };
  for (let round = 0; round < Number(process.argv[2]); round += 1) {
    const mistake = round % 4 === 0 ? mistakes[(round / 4) % mistakes.length] : undefined;
    const error = await interaction.run(mistake ?? right).then(
      () => undefined,
      (thrown) => thrown,
    );
    if (mistake && !error) wrong.falsePasses += 1;
    if (error && !(mistake && error instanceof ContractError)) wrong.falseFailures += 1;
  }
  console.log(JSON.stringify(wrong));
}

main();
