import type { Target } from '../target';
import { contract, contractTypos } from './contracts';
import { json, jsonPath } from './json';
import { openApi } from './openapi';
import { pact, pactTypos } from './pacts';
import { matrixQuery, selectors } from './queries';

export const TARGETS: Record<string, Target> = {
  json,
  'json-path': jsonPath,
  pact,
  'pact-typos': pactTypos,
  contract,
  'contract-typos': contractTypos,
  'matrix-query': matrixQuery,
  selectors,
  openapi: openApi,
};
