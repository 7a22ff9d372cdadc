// Runs a few tiny searches, and saves the code that V8 compiled for them beside each script of the build.
'use strict';
const { renameSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { cacheFile, cacheOf, load, loaded, SCRIPTS } = require('./dist/chunks/loader.cjs');

const INSTANCE = join(__dirname, 'scenarios/instances/harbour-town.json');
const RUNS = ['--algorithm lns-ma --evaluations 400', '--agents 2 --evaluations 200 --json'];

async function warmUp() {
  const { createProgram } = load('scenarios/cli/program.mjs');
  for (const flags of RUNS)
    await createProgram().parseAsync(['solve', INSTANCE, '--threads', '1', ...flags.split(' ')], {
      from: 'user',
    });
  // A program would begin its work, and holds little code of its own.
  for (const path of SCRIPTS.keys()) if (!/main\.m?js$/.test(path)) load(path);
  for (const entry of loaded.values()) {
    writeFileSync(`${entry.file}.new`, cacheOf(entry));
    renameSync(`${entry.file}.new`, cacheFile(entry.file));
  }
}

void warmUp();
