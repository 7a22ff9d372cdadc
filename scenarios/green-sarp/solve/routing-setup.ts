import type { Plugin } from '../../../platform/index.js';
import type { SocietySetup } from '../../lab/solve/problem-handle.js';

/** What one of the built-in algorithms makes of the options. */
export interface RoutingSetup extends Pick<
  SocietySetup,
  'protocol' | 'agents' | 'nonImproving' | 'evaluations' | 'mostEvaluations' | 'settings'
> {
  readonly search: Plugin;
  /** The routes of a warm start. */
  readonly start?: readonly (readonly number[])[];
}
