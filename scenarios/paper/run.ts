// Runs studies from source, which is the place to start when changing one:
//   npm run scenario -- scenarios/paper/run.ts [--quick] [STUDY...]
import { parseArgs } from 'node:util';
import { toMarkdown } from '../lab/report/table.js';
import { reproduce } from './reproduce.js';
import type { StudyName } from './study-names.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { quick: { type: 'boolean' } },
});
const studies = positionals.length > 0 ? (positionals as StudyName[]) : undefined;
const reproduction = await reproduce(
  { out: values.quick ? 'reproduction-quick' : 'reproduction', quick: values.quick },
  studies,
);
for (const table of reproduction?.findings.flatMap(({ tables }) => tables) ?? [])
  console.log(toMarkdown(table));
