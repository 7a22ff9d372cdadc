import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';

export const rows = (out, file) => parse(readFileSync(join(out, file), 'utf8'), { columns: true });

export const storedRuns = (out) =>
  readdirSync(join(out, 'runs')).map((name) => JSON.parse(readFileSync(join(out, 'runs', name), 'utf8')));

export const withoutTimes = (run) => ({
  ...run,
  cpuSeconds: 0,
  wallSeconds: 0,
  curve: run.curve.map((point) => point.slice(0, 2)),
});

/** Options for a plan that is small on purpose. They take the warning of that, and pass on any other notice. */
export const smallSample = {
  onNotice: (text) => text.startsWith('no Holm-corrected p') || process.emitWarning(text),
};
