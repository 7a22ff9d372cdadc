import type { Path } from '../../files/source.js';

/** Something that is allowed, but more likely a mistake. */
export interface Doubt {
  readonly path: Path;
  /** What was seen, the likely cause, and what mends it. */
  readonly text: string;
}
