import { notify } from './output';

/** Commander quotes what it refuses, which may be a URL with a password, or a secret after a misspelt flag. */
export function printUsageError(text: string): void {
  const withoutSecrets = text.replace(/:\/\/\S*@/g, '://').replace(/(unknown option '(?:-\w|--[^=']*)).*'/, "$1'");
  notify(...withoutSecrets.trimEnd().split('\n'));
}
