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

function lineOf({ level, message, round }: { level: string; message: unknown; round?: unknown }): string {
  // On a terminal, a line first wipes the progress bar.
  const wipe = process.stderr.isTTY ? '\r\x1b[K' : '';
  return `${wipe}${level}: ${typeof round === 'number' ? `round ${round}: ` : ''}${printable(String(message))}`;
}

function winstonLogger(level: string): Winston.Logger {
  const winston = createRequire(import.meta.url)('winston') as typeof Winston;
  return winston.createLogger({
    level,
    format: winston.format.printf(lineOf),
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- winston types its transports as interfaces
    transports: [new winston.transports.Console({ stderrLevels: [...LEVELS] })],
  });
}

/**
 * Logs to standard error, which keeps standard output for the result. Loading winston takes as long as starting Node,
 * so the first line of the agents' log does that, and a command's own remark does not.
 */
export function createLogger(lowest: string): Logger {
  let logger: Winston.Logger | undefined;
  const isLevelEnabled = (level: string): boolean => LEVELS.indexOf(level) <= LEVELS.indexOf(lowest);
  const log = (level: string, text: string, details?: object): void => {
    if (isLevelEnabled(level)) (logger ??= winstonLogger(lowest)).log({ ...details, level, message: text });
  };
  const remark = (level: string) => (message: string) => {
    if (logger) log(level, message);
    else if (isLevelEnabled(level)) process.stderr.write(`${lineOf({ level, message })}\n`);
  };
  return { isLevelEnabled, log, error: remark('error'), warn: remark('warn'), info: remark('info') };
}
