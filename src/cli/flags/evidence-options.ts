import { Option } from 'commander';
import { MISSING_PACTS_RULES } from '../../core/gate/question';

export function strictOption(): Option {
  return new Option('--strict', 'say yes only on full evidence');
}

export function missingPactsOption(): Option {
  const description = 'what a version without pacts gets, after one that had some (default: block)';
  return new Option('--missing-pacts <rule>', description).choices(MISSING_PACTS_RULES);
}
