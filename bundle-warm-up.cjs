// Runs a few tiny searches, and saves the code that V8 compiled for them beside each script of the build.
'use strict';
const { readFileSync, renameSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { cacheFile, cacheOf, load, loaded, SCRIPTS } = require('./dist/chunks/loader.cjs');

const INSTANCE = join(__dirname, 'scenarios/instances/harbour-town.json');
const USERS_MODULE = join(__dirname, 'scenarios/templates/my-problem.ts');
/** One request in the format of Li and Lim, whose reader has most of the code of the other text formats. */
const TABLE = '1 9 1\n0 0 0 0 0 99 0 0 0\n1 1 0 1 0 99 0 0 2\n2 2 0 -1 0 99 0 1 0\n';
// Other searches compile their code as they go. A cache that held it too would slow every start.
const SOLVE = ['solve', INSTANCE, '--algorithm', 'lns-ma', '--evaluations', '400', '--threads', '1'];

async function warmUp() {
  const { createProgram } = load('scenarios/cli/program.mjs');
  for (const flags of [[], ['--json']])
    await createProgram().parseAsync([...SOLVE, ...flags], { from: 'user' });
  load('scenarios/green-sarp/problem.js').greenSarp.read(TABLE, 'table.txt');
  load('platform/modules/strip-types.js').stripTypes(readFileSync(USERS_MODULE, 'utf8'), USERS_MODULE);
  // A program would begin its work, and holds little code of its own.
  for (const path of SCRIPTS.keys()) if (!/main\.m?js$/.test(path)) load(path);
  for (const entry of loaded.values()) {
    writeFileSync(`${entry.file}.new`, cacheOf(entry));
    renameSync(`${entry.file}.new`, cacheFile(entry.file));
  }
}

void warmUp();
