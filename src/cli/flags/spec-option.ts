import { InvalidArgumentError, Option } from 'commander';

export function specOption(): Option {
  return new Option('--spec <3|4>', 'the Pact specification to write (default: 4)').argParser((text) => {
    if (!/^v?[34]$/i.test(text)) throw new InvalidArgumentError('Use 3 or 4.');
    return Number(text.slice(-1));
  });
}
