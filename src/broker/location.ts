export const DEFAULT_DATABASE = '.handfast/broker.db';
