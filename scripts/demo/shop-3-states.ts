// The states and producers of shop 3, whose events have "id" in place of "orderId".
import states, { messages as producers } from '../../states';
import { withChangedEvents } from './changed-events';
import { renaming } from './changed-shop';

export default states;
export const messages = withChangedEvents(producers, renaming('orderId', 'id'));
