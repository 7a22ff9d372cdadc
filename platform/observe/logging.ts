import type { Observable, Subscription } from 'rxjs';
import { withPlace } from '../support/thrown.js';
import type { LogLevel, PlatformEvent } from './events.js';

/** What `logEvents` needs of a winston logger. */
interface Logger {
  isLevelEnabled(level: string): boolean;
  log(level: string, text: string, details: object): unknown;
}

function levelOf(event: PlatformEvent): LogLevel {
  switch (event.type) {
    case 'log':
      return event.level;
    case 'failed':
    case 'container-lost':
      return 'error';
    case 'started':
    case 'stopped':
    case 'undeliverable':
      return 'info';
    default:
      return 'debug';
  }
}

function describeEvent(event: PlatformEvent): string {
  switch (event.type) {
    case 'message':
      return `${event.message.sender} -> ${event.message.receivers.join(', ')}: ${event.message.performative}`;
    case 'undeliverable':
      return `${event.message.performative} from ${event.message.sender} to ${event.receiver} was not delivered: ${event.reason}`;
    case 'fault':
      return `${event.message.performative} from ${event.message.sender} to ${event.receiver} was ${event.kind}`;
    case 'started':
      return `${event.agent} started (${event.agentType})`;
    case 'stopped':
      return `${event.agent} stopped${event.unread > 0 ? ` with ${event.unread} unread messages` : ''}`;
    case 'failed':
      return withPlace(`${event.agent} failed: ${event.reason}`, event.place);
    case 'container-lost':
      return `${event.container} was lost: ${event.reason}`;
    case 'log':
      return `${event.agent}: ${event.text}`;
    case 'report':
      return `${event.agent} reports ${JSON.stringify(event.data)}`;
  }
}

/** Writes an event stream to a winston logger: failures as errors, the life cycle as info, messages as debug. */
export function logEvents(events: Observable<PlatformEvent>, logger: Logger): Subscription {
  const levels: LogLevel[] = ['error', 'warn', 'info', 'debug'];
  const enabled = new Set(levels.filter((level) => logger.isLevelEnabled(level)));
  return events.subscribe((event) => {
    const level = levelOf(event);
    if (enabled.has(level))
      logger.log(level, describeEvent(event), { round: event.round, event: event.type });
  });
}
