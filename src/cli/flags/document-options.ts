import { Option } from 'commander';
import { singleOption } from './options';

/** How an OpenAPI document is read. */
export function documentOptions(): Option[] {
  return [
    singleOption(
      '--base-path <path>',
      "what the pacts' paths start with, in place of the servers' paths; / for nothing",
    ),
    new Option('--allow-remote-refs', 'fetch each $ref to an http(s) address'),
  ];
}
