import type { Observable } from 'rxjs';
import type { LevelReport } from '../../../agents/index.js';
import type { PlatformEvent } from '../../../platform/index.js';
import type { Progress } from '../../green-sarp/solve/options.js';

export function levelReportIn(event: PlatformEvent): LevelReport | undefined {
  if (event.type !== 'report') return undefined;
  return (event.data as Partial<LevelReport> | null | undefined)?.kind === 'level'
    ? (event.data as LevelReport)
    : undefined;
}

/** The penalty is more than twice any profit, so a score shows how many requests it lacks. */
export function splitScore(score: number, unservedPenalty: number): Pick<Progress, 'profit' | 'missing'> {
  const missing = unservedPenalty > 0 ? Math.abs(Math.round(score / unservedPenalty)) : 0;
  return { profit: score + missing * unservedPenalty, missing };
}

/** Sums the agents' reports into the progress of the whole run. */
export function followProgress(
  events: Observable<PlatformEvent>,
  agents: number,
  unservedPenalty: number,
  onProgress: (progress: Progress) => void,
): void {
  const latest = new Map<string, LevelReport>();
  let done = 0;
  let evaluations = 0;
  let score = -Infinity;
  events.subscribe((event) => {
    const report = levelReportIn(event);
    if (!report || event.type !== 'report') return;
    const before = latest.get(event.agent);
    latest.set(event.agent, report);
    done += report.progress - (before?.progress ?? 0);
    evaluations += report.evaluations - (before?.evaluations ?? 0);
    score = Math.max(score, report.score);
    onProgress({ fraction: Math.min(1, done / agents), evaluations, ...splitScore(score, unservedPenalty) });
  });
}
