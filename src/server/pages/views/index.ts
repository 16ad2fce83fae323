import type { Page } from '../page';
import { changesPage } from './changes';
import { documentCheckPage } from './document-check';
import { pactPages } from './pact';
import { usagePage } from './usage';
import { verificationPage } from './verification';

export const viewPages: Page[] = [...pactPages, changesPage, verificationPage, documentCheckPage, usagePage];
