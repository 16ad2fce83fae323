import type { Pacts } from '../../parts/pacts';
import type { Remote } from '../remote';

export function httpPacts(_remote: Remote): Pacts {
  return {} as Pacts;
}
