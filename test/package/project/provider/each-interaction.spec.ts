import { verifyEachInteraction } from 'handfast';
import states, { messages } from '../states';

verifyEachInteraction({ pacts: ['pacts'], states, messages, providerBaseUrl: process.env.SHOP_URL });
