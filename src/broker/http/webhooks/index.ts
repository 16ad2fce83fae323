import type { Webhooks } from '../../parts/webhooks';
import type { Remote } from '../remote';

export function httpWebhooks(_remote: Remote): Webhooks {
  return {} as Webhooks;
}
