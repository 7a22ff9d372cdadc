import { allProtocols } from '../../../protocols/built-in.js';
import type { Protocol } from '../../../protocols/index.js';
import { EXIT } from '../exit-codes.js';
import type { Flags } from '../flags.js';
import { columns, print } from '../text.js';

function describe({ name, description, parameters, requires }: Protocol): string[] {
  const rows = Object.entries(parameters).map(([key, parameter]) => [
    `--param ${key}=${String(parameter.default)}`,
    `${parameter.description ?? ''}${parameter.choices ? ` (${parameter.choices.join(', ')})` : ''}`,
  ]);
  const needs = requires ? ` Requires ${requires.join(' and ')} of the search.` : '';
  return [`${name}: ${description}${needs}`, ...columns(rows, 'll')];
}

export function run(_: string[], flags: Flags): number {
  const listed = allProtocols.map(({ name, description, parameters, requires }) => ({
    name,
    description,
    parameters,
    requires,
  }));
  print(flags.json ? [JSON.stringify(listed, null, 2)] : allProtocols.flatMap(describe));
  return EXIT.done;
}
