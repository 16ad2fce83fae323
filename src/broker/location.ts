export const DEFAULT_DATABASE = '.handfast/broker.db';

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 9292;
