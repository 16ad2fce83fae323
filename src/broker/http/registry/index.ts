import type { Registry } from '../../parts/registry';
import type { Remote } from '../remote';

export function httpRegistry(_remote: Remote): Registry {
  return {} as Registry;
}
