import { createRequire } from 'node:module';
import type Winston from 'winston';
import type { LogLevel } from '../../platform/index.js';
import { printable } from './text.js';

const LEVELS: readonly string[] = ['error', 'warn', 'info', 'debug'] satisfies LogLevel[];

export interface Logger {
  isLevelEnabled(level: string): boolean;
  log(level: string, text: string, details?: object): void;
  error(text: string): void;
  warn(text: string): void;
  info(text: string): void;
}

function winstonLogger(level: string): Winston.Logger {
  const winston = createRequire(import.meta.url)('winston') as typeof Winston;
  // On a terminal, a line first wipes the progress bar.
  const wipe = process.stderr.isTTY ? '\r\x1b[K' : '';
  return winston.createLogger({
    level,
    format: winston.format.printf((entry) => {
      const round = typeof entry.round === 'number' ? `round ${entry.round}: ` : '';
      return `${wipe}${entry.level}: ${round}${printable(String(entry.message))}`;
    }),
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- winston types its transports as interfaces
    transports: [new winston.transports.Console({ stderrLevels: [...LEVELS] })],
  });
}

/** Logs to standard error, which keeps standard output for the result. Most runs log nothing, so the first line loads winston. */
export function createLogger(lowest: string): Logger {
  let logger: Winston.Logger | undefined;
  const isLevelEnabled = (level: string): boolean => LEVELS.indexOf(level) <= LEVELS.indexOf(lowest);
  const log = (level: string, text: string, details?: object): void => {
    if (isLevelEnabled(level)) (logger ??= winstonLogger(lowest)).log({ ...details, level, message: text });
  };
  return {
    isLevelEnabled,
    log,
    error: (text) => log('error', text),
    warn: (text) => log('warn', text),
    info: (text) => log('info', text),
  };
}
