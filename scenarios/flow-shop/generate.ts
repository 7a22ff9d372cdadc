import { InputError } from '../../platform/support/errors.js';
import type { FlowShop } from './instance.js';

const MODULUS = 2_147_483_647;
const MULTIPLIER = 16_807;
const LONGEST_TIME = 99;

/** Taillard's generator (1993): times from 1 to 99, drawn machine by machine from Lehmer's sequence. */
export function generateFlowShop(jobs: number, machines: number, seed: number): FlowShop {
  if (!Number.isInteger(seed) || seed < 1 || seed >= MODULUS)
    throw new InputError(
      `the seed of a flow shop must be a whole number from 1 to ${MODULUS - 1}, found ${seed}`,
    );
  let state = seed;
  const draw = (): number => {
    state = (state * MULTIPLIER) % MODULUS;
    return 1 + Math.floor((state / MODULUS) * LONGEST_TIME);
  };
  return { times: Array.from({ length: machines }, () => Array.from({ length: jobs }, draw)), seed };
}
