// Builds the JavaScript in dist/. Node pays for every file that it loads, in every process and thread, so the code that
// they commonly need is joined into a few chunks. Each source keeps a file in its own place, which then only re-exports.
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative, sep } from 'node:path';
import { rolldown } from 'rolldown';

const ROOT = import.meta.dirname;
const DIST = join(ROOT, 'dist');
const FLOORS = ['platform', 'protocols', 'agents', 'scenarios'];
const COMMAND = 'scenarios/cli/main.js';
const UNSHIPPED = 'scenarios/benchmarks/';

/** Where processes and threads commonly begin to load. This decides only the speed: what is left out works as well. */
const STARTS = [
  'platform/index.ts',
  'platform/transports/worker-main.ts',
  'platform/transports/nats/lender.ts',
  'agents/catalogue.ts',
  'scenarios/index.ts',
  'scenarios/green-sarp/search/index.ts',
  'scenarios/green-sarp/problem.ts',
  'scenarios/lab/experiment/runner-main.ts',
  'scenarios/lab/experiment/experiment.ts',
  'scenarios/cli/main.ts',
  'scenarios/cli/commands/solve.ts',
  'scenarios/cli/green-sarp/front.ts',
];

/** Users share rxjs with the package, the examples import the package as users do, and iconv-lite is seldom needed. */
const NOT_BUNDLED = /^(rxjs|sac-ma|iconv-lite)(\/|$)/;

const withSlashes = (path) => path.split(sep).join('/');
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
const nameOf = (source) => withSlashes(relative(ROOT, source)).replace(/\.ts$/, '');

/** Modules share a chunk if the same starts need them. So no start loads more than it needs, and chunks form no circle. */
function chunkNames(moduleInfo) {
  const neededBy = new Map();
  for (const [index, start] of STARTS.entries()) {
    const needed = new Set([join(ROOT, start)]);
    if (!existsSync(join(ROOT, start))) throw new Error(`bundle.js: STARTS names ${start}, which is gone`);
    for (const id of needed) {
      const { importedIds = [], importers = [] } = moduleInfo(id) ?? {};
      for (const imported of importedIds) needed.add(imported);
      // A module that nothing imports may be a program, which must run only when it is asked for.
      if (importers.length > 0) neededBy.set(id, [...(neededBy.get(id) ?? []), index]);
    }
  }
  return new Map([...neededBy].map(([id, starts]) => [id, `for-${starts.join('-')}`]));
}

/** In any chunk, `import.meta.url` names the module's own file in dist/, so paths relative to it hold. */
const ownUrls = {
  name: 'own-urls',
  transform: {
    filter: { id: /\.ts$/, code: 'import.meta.url' },
    handler: (code, id) => code.replaceAll('import.meta.url', `OWN_URL("${nameOf(id)}.js")`),
  },
  renderChunk: (code, { fileName }) =>
    code.replace(/OWN_URL\("(.*?)"\)/g, (_, file) =>
      file === fileName
        ? 'import.meta.url'
        : `new URL("./${posix.relative(posix.dirname(fileName), file)}", import.meta.url).href`,
    ),
};

/** The licences of the packages whose code is in the chunks. */
function licences(chunks) {
  const folders = chunks
    .flatMap(({ moduleIds }) => moduleIds)
    .flatMap((id) => /^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(withSlashes(id))?.[0] ?? []);
  return [...new Set(folders)]
    .sort()
    .map((folder) => {
      const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
      const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
      // Some packages have theirs in a section of the README.
      const text = file
        ? readFileSync(join(folder, file), 'utf8')
        : /^#* *licen[cs]e\b[\s\S]*/im.exec(readFileSync(join(folder, 'README.md'), 'utf8'))?.[0];
      if (!text) throw new Error(`bundle.js: ${name} is bundled, and its licence was not found`);
      return `${name} ${version} (${license})\n\n${text.trim()}\n`;
    })
    .join(`\n${'-'.repeat(80)}\n\n`);
}

/** Leaves an unchanged file alone, since `npm pack` builds while other programs may be reading. */
function save(files) {
  for (const [path, text] of files) {
    if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  for (const path of filesIn(DIST)) if (path.endsWith('.js') && !files.has(path)) rmSync(path);
}

const sources = FLOORS.flatMap((floor) => filesIn(join(ROOT, floor))).filter((path) => path.endsWith('.ts'));
const bundle = await rolldown({
  cwd: ROOT,
  input: Object.fromEntries(sources.map((source) => [nameOf(source), source])),
  platform: 'node',
  external: NOT_BUNDLED,
  resolve: { mainFields: ['module', 'main'] },
  preserveEntrySignatures: 'allow-extension',
  plugins: [ownUrls],
});
let names;
const { output } = await bundle.generate({
  chunkFileNames: ({ moduleIds }) =>
    `${moduleIds.some((id) => nameOf(id).startsWith(UNSHIPPED)) ? UNSHIPPED : ''}chunks/[name].js`,
  comments: { legal: true, annotation: false, jsdoc: false },
  minifyInternalExports: false,
  keepNames: true,
  codeSplitting: {
    includeDependenciesRecursively: false,
    groups: [
      {
        debugName: 'starts',
        name: (id, graph) => (names ??= chunkNames((each) => graph.getModuleInfo(each))).get(id),
      },
    ],
  },
});
save(
  new Map([
    ...output.map(({ fileName, code }) => [join(DIST, fileName), code]),
    [join(DIST, 'chunks/LICENSES.txt'), licences(output)],
  ]),
);
chmodSync(join(DIST, COMMAND), 0o755);
