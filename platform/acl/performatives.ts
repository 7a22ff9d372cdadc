/** The 22 communicative acts of FIPA (SC00037). */
export const PERFORMATIVES = [
  'accept-proposal',
  'agree',
  'cancel',
  'cfp',
  'confirm',
  'disconfirm',
  'failure',
  'inform',
  'inform-if',
  'inform-ref',
  'not-understood',
  'propagate',
  'propose',
  'proxy',
  'query-if',
  'query-ref',
  'refuse',
  'reject-proposal',
  'request',
  'request-when',
  'request-whenever',
  'subscribe',
] as const;

export type Performative = (typeof PERFORMATIVES)[number];

const known = new Set<unknown>(PERFORMATIVES);

export function isPerformative(value: unknown): value is Performative {
  // Every message is checked, and most are one of these two.
  return value === 'inform' || value === 'request' || known.has(value);
}
