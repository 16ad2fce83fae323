export type Level = 'info' | 'warn' | 'error';

export type Log = (level: Level, event: string, fields?: Record<string, string | number | boolean | undefined>) => void;
