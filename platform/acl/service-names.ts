/** The agent management system. It also sends the FAILURE for a message that cannot be delivered. */
export const AMS = 'ams';
/** The directory facilitator. */
export const DF = 'df';
/** The program around the platform: the sender of `Platform.send`. */
export const USER = 'user';

export const MANAGEMENT_ONTOLOGY = 'fipa-agent-management';

export function isService(name: string): boolean {
  return name === AMS || name === DF;
}

/** The content of a FAILURE from the AMS. */
export interface DeliveryFailure {
  /** The agent that the message did not reach, or that ended before it answered. */
  readonly receiver: string;
  readonly reason: string;
}
