import type { Option } from 'commander';
import { remoteRefsOption, singleOption } from './options';

/** How an OpenAPI document is read. */
export function documentOptions(): Option[] {
  return [
    singleOption(
      '--base-path <path>',
      "what the pacts' paths start with, in place of the servers' paths; / for nothing",
    ),
    remoteRefsOption(),
  ];
}
