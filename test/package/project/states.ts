import { withMetadata } from 'handfast';
import { shopStates } from './shop';

export default shopStates.implement({ 'a product exists': () => ({ id: 7 }) });

export const messages = {
  'a product was restocked': () => withMetadata({ productId: 7, count: 40 }, { topic: 'stock' }),
};
