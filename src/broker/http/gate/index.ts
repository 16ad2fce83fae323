import type { Gate } from '../../parts/gate';
import type { Remote } from '../remote';

export function httpGate(_remote: Remote): Gate {
  return {} as Gate;
}
