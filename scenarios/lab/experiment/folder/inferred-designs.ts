// Designs for runs whose plan is on no record, made from the options that each run holds.
import { parse } from 'node:path';
import { teamText } from '../../solve/team-form.js';
import type { Design } from '../design.js';
import { cellsOf, labelOf, searchFactors, type Factors } from '../factors.js';
import { hashOf } from '../hash.js';
import type { StoredRun } from '../stored-run.js';

const NO_PLAN =
  'No plan is on record for these runs, and they may be of several. Rivals are named by their options, and gaps are from the best of these runs.';
const REPEATS =
  'Some runs have the same options, instance and seed, as happens when a protocol file is edited. They are numbered as separate rivals by the age of their files, which may not match the edits.';

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** The factors of a run, with every parameter of its protocol and not only those that the plan gave. */
export function factorsOf(run: StoredRun): Factors {
  const { algorithm, team, searchParameters, protocol, parameters, faults, ...settings } = run.options;
  const name = (path: string): string =>
    (run.status === 'done' ? run.protocol : undefined) ?? parse(path).name;
  return cellsOf({
    algorithm: algorithm && parse(algorithm).name,
    team: team && teamText(team),
    ...searchFactors(searchParameters),
    protocol: typeof protocol === 'string' ? name(protocol) : undefined,
    ...parameters,
    ...settings,
    seed: undefined,
    threads: undefined,
    ...faults,
  });
}

/** Tells equal names apart by a number. */
function numbered(names: readonly string[]): string[] {
  const count = (name: string, among: readonly string[]): number =>
    among.filter((other) => other === name).length;
  return names.map((name, index) =>
    count(name, names) > 1 ? `${name} (${count(name, names.slice(0, index + 1))})` : name,
  );
}

const placeOf = (hash: string, seed: number): string => `${hash} ${seed}`;

/** Splits runs of the same options until no part has two on one instance and seed. */
function withoutRepeats(runs: readonly StoredRun[]): Map<string, StoredRun>[] {
  const parts: Map<string, StoredRun>[] = [];
  for (const run of runs) {
    const place = placeOf(run.instance.hash, run.options.seed);
    if (!parts.find((part) => !part.has(place))?.set(place, run)) parts.push(new Map([[place, run]]));
  }
  return parts;
}

function inferDesign(name: string, runs: readonly StoredRun[]): Design {
  const byText = new Intl.Collator('en', { numeric: true }).compare;
  const alike = [...groupBy(runs, ({ options }) => hashOf({ ...options, seed: undefined })).values()];
  const rivals = alike
    .flatMap(withoutRepeats)
    .map((own) => {
      const all = [...own.values()];
      return { own, factors: factorsOf(all.find(({ status }) => status === 'done') ?? all[0]) };
    })
    .sort((a, b) => byText(JSON.stringify(a.factors), JSON.stringify(b.factors)));
  const allFactors = rivals.map(({ factors }) => factors);
  const labels = numbered(allFactors.map((factors) => labelOf(factors, allFactors, runs[0].subject.name)));
  const instances = [...new Map(runs.map(({ instance }) => [instance.hash, instance])).values()].sort(
    (a, b) => byText(`${a.name} ${a.hash}`, `${b.name} ${b.hash}`),
  );
  const names = numbered(instances.map((instance) => instance.name));
  const seeds = [...new Set(runs.map(({ options }) => options.seed))].sort((a, b) => a - b);
  return {
    name,
    subject: runs[0].subject,
    version: runs[0].version,
    instances: instances.map(({ hash }, index) => ({ name: names[index], hash })),
    rivals: allFactors.map((factors, index) => ({ label: labels[index], factors })),
    seeds,
    keys: instances.map(({ hash }) =>
      rivals.map(({ own }) => seeds.map((seed) => own.get(placeOf(hash, seed))?.key ?? null)),
    ),
    notes: rivals.length > alike.length ? [NO_PLAN, REPEATS] : [NO_PLAN],
  };
}

/** One for each version and subject, since versions differ in their results. The newest version comes first. */
export function inferDesigns(name: string, runs: readonly StoredRun[]): Design[] {
  return [...groupBy(runs, ({ version, subject }) => `${version} ${hashOf(subject)}`)]
    .sort(([a], [b]) => b.localeCompare(a, 'en', { numeric: true }))
    .map(([, own]) => inferDesign(name, own));
}
