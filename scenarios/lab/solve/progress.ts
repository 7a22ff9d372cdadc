import type { Observable } from 'rxjs';
import type { LevelReport } from '../../../agents/index.js';
import { BEST_SO_FAR, type Findings } from '../../../agents/work-ontology.js';
import type { PlatformEvent } from '../../../platform/index.js';
import type { SocietySetup } from './problem-handle.js';

export interface ProblemProgress {
  /** From 0 to 1. */
  readonly fraction: number;
  readonly evaluations: number;
  /** The objective's, for the best solution so far. */
  readonly value: number;
  /** How many things that solution is known to lack, such as requests that must be served; 1 if the judge rejects it. */
  readonly missing: number;
}

export function levelReportIn(event: PlatformEvent): LevelReport | undefined {
  if (event.type !== 'report') return undefined;
  return (event.data as Partial<LevelReport> | null | undefined)?.kind === 'level'
    ? (event.data as LevelReport)
    : undefined;
}

/** Sums the agents' reports into the progress of the whole run. */
export function followProgress(
  events: Observable<PlatformEvent>,
  setup: SocietySetup,
  onProgress: (progress: ProblemProgress) => void,
): void {
  const latest = new Map<string, LevelReport>();
  let done = 0;
  let evaluations = 0;
  let score = -Infinity;
  let judged = { score, isFeasible: true };
  events.subscribe((event) => {
    if (event.type === 'message' && event.message.protocol === BEST_SO_FAR) {
      const { best, role } = event.message.content as Findings;
      const { isFeasible } = setup.roles?.find(({ name }) => name === role) ?? setup;
      if (isFeasible && best.score > judged.score)
        judged = { score: best.score, isFeasible: isFeasible(best.solution) };
    }
    const report = levelReportIn(event);
    if (!report || event.type !== 'report') return;
    const before = latest.get(event.agent);
    latest.set(event.agent, report);
    done += report.progress - (before?.progress ?? 0);
    evaluations += report.evaluations - (before?.evaluations ?? 0);
    score = Math.max(score, report.score);
    const { value, missing } = setup.splitScore(score);
    const fraction = Math.min(1, done / setup.agents);
    onProgress({
      fraction,
      evaluations,
      value,
      missing: judged.score === score && !judged.isFeasible ? 1 : missing,
    });
  });
}
