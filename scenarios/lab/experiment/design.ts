import type { Factors } from './factors.js';
import type { Subject } from './stored-run.js';

/** What an analysis must know of a plan. It needs no instance and no protocol's file. */
export interface Design {
  readonly name: string;
  readonly subject: Subject;
  /** The gap that the time-to-target curves wait for, if the plan gives one. */
  readonly target?: number | undefined;
  /** Of the package that does the runs. */
  readonly version: string;
  readonly instances: readonly { readonly name: string; readonly hash: string; readonly known?: number }[];
  readonly rivals: readonly { readonly label: string; readonly factors: Factors }[];
  readonly seeds: readonly number[];
  /** The key of each run, by instance, rival and seed. Null where no run is known. */
  readonly keys: readonly (readonly (readonly (string | null)[])[])[];
  /** What a reader of its tables must know. */
  readonly notes?: readonly string[];
}

export function keysOf(design: Design): string[] {
  return design.keys.flat(2).filter((key) => key !== null);
}

export function runCountOf({ instances, rivals, seeds }: Design): number {
  return instances.length * rivals.length * seeds.length;
}
