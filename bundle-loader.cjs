// Runs the build's scripts, each once in a thread. It is copied to dist/chunks/loader.cjs.
// Node 20 keeps no compiled code between processes, and its loader of ES modules is slow. These scripts need neither.
'use strict';
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const DIST = `${pathToFileURL(join(__dirname, '..')).href}/`;
/** For each module that has a script, by its path in dist/, the script's file in this folder. The build fills it in. */
const SCRIPTS = new Map(/* SCRIPTS */);
/** Compiled code suits only the Node that made it. V8 adds a check of its own flags. */
const MAKER = `${process.version} ${process.platform} ${process.arch}\n`;
const UNSETTLED_AWAIT = 13;

/** By the module's path: its `file`, `source`, `script` and `exports`. */
const loaded = new Map();

/** V8 compares only the length of the source. So a cache begins with all of it, and an edited script is compiled anew. */
const cacheHead = (source) => Buffer.concat([Buffer.from(`${MAKER}${source.length}\n`), source]);
const cacheFile = (file) => `${file}.cache`;

function compiledCode(file, source) {
  let cache;
  try {
    cache = readFileSync(cacheFile(file));
  } catch {
    return undefined;
  }
  const head = cacheHead(source);
  return head.equals(cache.subarray(0, head.length)) ? cache.subarray(head.length) : undefined;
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
  const file = join(__dirname, SCRIPTS.get(path));
  const source = readFileSync(file);
  const script = new Script(source.toString(), { filename: file, cachedData: compiledCode(file, source) });
  const url = `${DIST}${path}`;
  const exports = script.runInThisContext()(load, url, (specifier) => importFrom(url, specifier));
  loaded.set(path, { file, source, script, exports });
  return exports;
}

/** Runs a program, whose top level may await. As an ES module would, it fails if that never ends. */
function run(path) {
  const fail = () => void (process.exitCode ??= UNSETTLED_AWAIT);
  process.on('exit', fail);
  void Promise.resolve(load(path)).finally(() => process.off('exit', fail));
}

module.exports = { cacheFile, cacheHead, load, loaded, run, SCRIPTS };
