// Runs the build's scripts, each once in a thread. It is copied to dist/chunks/loader.cjs.
// Node 20 keeps no compiled code between processes, and its loader of ES modules is slow. These scripts need neither.
'use strict';
const { isAscii } = require('node:buffer');
const { closeSync, openSync, readSync } = require('node:fs');
const { dirname, sep } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const DIST = `${pathToFileURL(dirname(__dirname)).href}/`;
/** For each module that has a script, by its path in dist/, the script's file in this folder. The build fills it in. */
const SCRIPTS = new Map(/* SCRIPTS */);
/** Compiled code suits only the Node that made it. V8 adds a check of its own flags. */
const MAKER = `${process.version} ${process.platform} ${process.arch}\n`;
const UNSETTLED_AWAIT = 13;

/** By the module's path: its `file`, `source`, `script` and `exports`. */
const loaded = new Map();

/** Holds one file after another, since fresh memory costs more than the reading. */
let space = Buffer.allocUnsafeSlow(2 ** 21);

/** Reads a file into `space` from `start` on, and returns where it ends. */
function readInto(file, start) {
  const descriptor = openSync(file, 'r');
  try {
    for (let end = start; ;) {
      if (end === space.length) space = Buffer.concat([space], 2 * end);
      const count = readSync(descriptor, space, end, space.length - end, null);
      if (count === 0) return end;
      end += count;
    }
  } finally {
    closeSync(descriptor);
  }
}

/**
 * V8 compares only the length of the source, and trusts the compiled code. So a cache holds all of the source, and then
 * the code twice, which is quicker to compare than a checksum is to work out. An edited script or a damaged cache is compiled anew.
 */
const cacheHead = (source) => `${MAKER}${source.length}\n`;
const cacheFile = (file) => `${file}.cache`;

/** For the source that `space` begins with. */
function compiledCode(file, source) {
  const { length } = source;
  let end;
  try {
    end = readInto(cacheFile(file), length);
  } catch {
    return undefined;
  }
  const head = cacheHead(source);
  const [copyStart, codeStart] = [length + head.length, 2 * length + head.length];
  const secondCode = (codeStart + end) / 2;
  const fits =
    codeStart < end &&
    Number.isInteger(secondCode) &&
    space.toString('latin1', length, copyStart) === head &&
    space.compare(space, 0, length, copyStart, codeStart) === 0 &&
    space.compare(space, codeStart, secondCode, secondCode, end) === 0;
  return fits ? space.subarray(codeStart, secondCode) : undefined;
}

/** What to save in the cache file of a loaded script. */
function cacheOf({ source, script }) {
  const code = script.createCachedData();
  return Buffer.concat([Buffer.from(cacheHead(source) + source, 'latin1'), code, code]);
}

async function importFrom(parent, specifier) {
  const url = /^\.\.?\//.test(specifier) ? new URL(specifier, parent).href : String(specifier);
  const path = url.startsWith(DIST) && url.slice(DIST.length);
  return SCRIPTS.has(path) ? load(path) : import(url);
}

/** The exports of the module at this path in dist/. */
function load(path) {
  const entry = loaded.get(path);
  if (entry) return entry.exports;
  const file = `${__dirname}${sep}${SCRIPTS.get(path)}`;
  const length = readInto(file, 0);
  const source = space.toString(isAscii(space.subarray(0, length)) ? 'latin1' : 'utf8', 0, length);
  // Compiled code keeps the name that it was made under, so that must hold wherever the package is installed.
  const filename = `sac-ma/dist/chunks/${SCRIPTS.get(path)}`;
  const script = new Script(source, { filename, cachedData: compiledCode(file, source) });
  const url = `${DIST}${path}`;
  const exports = script.runInThisContext()(
    load,
    url,
    (specifier) => importFrom(url, specifier),
    module.constructor,
  );
  loaded.set(path, { file, source, script, exports });
  return exports;
}

/** Runs a program, whose top level may await. As an ES module would, it fails if that never ends. */
function run(path) {
  const fail = () => void (process.exitCode ??= UNSETTLED_AWAIT);
  process.on('exit', fail);
  void Promise.resolve(load(path)).finally(() => process.off('exit', fail));
}

module.exports = { cacheFile, cacheOf, load, loaded, run, SCRIPTS };
