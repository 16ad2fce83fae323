import type { Store } from '../../../store/store';
import type { Webhooks } from '../../parts/webhooks';

export function embeddedWebhooks(_store: Store): Webhooks {
  return {};
}
