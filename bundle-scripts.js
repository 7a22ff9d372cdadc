// Turns the modules that processes and threads commonly load into scripts for bundle-loader.cjs.
// An ES module of the same name hands on a script's exports, so each module still exists once.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { parseAst } from 'rolldown/parseAst';

const LOADER = 'chunks/loader.cjs';
/** Importing CommonJS would have Node parse it for its exports first. */
const LOADER_MODULE = 'chunks/loader.js';

const pathFrom = (file, target) => `./${posix.relative(posix.dirname(file), target)}`;
const scriptOf = (file) => `${file.replace(/^chunks\/|\.js$/g, '').replaceAll('/', '.')}.cjs`;
const nameIn = (node) => node.name ?? node.value;
const pairs = (entries) => entries.map(([key, value]) => `${JSON.stringify(key)}: ${value}`).join(', ');

/** An expression for the exports of what `file` imports. */
function exportsOf(specifier, file) {
  if (specifier.startsWith('.')) return `$load("${posix.join(posix.dirname(file), specifier)}")`;
  if (specifier.startsWith('node:')) return `process.getBuiltinModule("${specifier}")`;
  throw new Error(`bundle-scripts.js: ${file} imports ${specifier}; import() it, or use createRequire`);
}

function importStatement({ specifiers, source }, file) {
  // The whole of node:module would bring Node's loader of ES modules with it.
  const onlyRequires = specifiers.every(({ imported }) => imported?.name === 'createRequire');
  const from = source.value === 'node:module' && onlyRequires ? '$Module' : exportsOf(source.value, file);
  const bindings = specifiers.map(({ type, imported, local }) => {
    const isWhole = type === 'ImportNamespaceSpecifier' || (!imported && source.value.startsWith('node:'));
    return isWhole ? local.name : `{ ${pairs([[imported ? nameIn(imported) : 'default', local.name]])} }`;
  });
  if (bindings.length === 0) return `${from};`;
  const joined = bindings
    .join(', ')
    .replaceAll(' }, { ', ', ')
    .split(/(?<=^\w+), /);
  return `const ${joined.map((binding) => `${binding} = ${from}`).join(', ')};`;
}

/** The script, the names that it exports, and those of them whose values may change. */
function toScript(file, code, isProgram) {
  const exported = [];
  const variables = new Set();
  let [body, copied] = ['', 0];
  for (const node of parseAst(code).body) {
    for (const { id, init } of node.declarations ?? [])
      if (node.kind === 'let' || !init) variables.add(id.name);
    if (!/^(Import|Export)/.test(node.type)) continue;
    body += code.slice(copied, node.start);
    copied = node.end;
    if (node.type === 'ImportDeclaration') body += importStatement(node, file);
    else if (node.type !== 'ExportNamedDeclaration' || node.declaration)
      throw new Error(`bundle-scripts.js: ${file} has an export of a form that is not known`);
    else {
      const owner = node.source ? `${exportsOf(node.source.value, file)}.` : '';
      for (const each of node.specifiers) exported.push([nameIn(each.exported), owner + nameIn(each.local)]);
    }
  }
  body = (body + code.slice(copied))
    .replace(/^#!.*/, '')
    .replaceAll('import.meta.url', '$url')
    .replace(/(?<![\w.])import\(/g, '$import(')
    // One other letter would double the size of the whole text in memory.
    .replace(/[^\0-\x7f]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
  // In the order of an ES module's namespace.
  exported.sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    script: `(${isProgram ? 'async ' : ''}function ($load, $url, $import, $Module) { "use strict";\n${body}\nreturn { ${pairs(exported)} };\n})\n`,
    names: exported.map(([name]) => name),
    changing: exported.filter(([, local]) => variables.has(local)).map(([name]) => name),
  };
}

function standIn(file, names) {
  const locals = names.map((name, index) => [name, `$${index}`]);
  return [
    `import { load } from "${pathFrom(file, LOADER_MODULE)}";`,
    `const { ${pairs(locals)} } = load("${file}");`,
    `export { ${locals.map(([name, local]) => `${local} as ${name}`).join(', ')} };\n`,
  ].join('\n');
}

/** A script's exports are copied once, so an importer would not see a variable change. */
function assertNotImported(names, file, output) {
  for (const name of names) {
    const importing = new RegExp(`^import \\{.*\\b${name}\\b.*${posix.basename(file)}";$`, 'm');
    const importer = output.find(({ code }) => importing.test(code));
    if (importer)
      throw new Error(
        `bundle-scripts.js: ${importer.fileName} imports the variable ${name}; export a function`,
      );
  }
}

/**
 * The text of each file in dist/. `starts` and all that they import become scripts.
 * `programs` maps some of the starts to the CommonJS files that launch them.
 */
export function withScripts(output, starts, programs) {
  const chunks = new Map(output.map((chunk) => [chunk.fileName, chunk]));
  const files = new Map(output.map(({ fileName, code }) => [fileName, code]));
  const scripted = new Set(starts);
  for (const file of scripted) {
    const { code, imports } = chunks.get(file);
    for (const imported of imports) if (chunks.has(imported)) scripted.add(imported);
    const { script, names, changing } = toScript(file, code, programs.has(file));
    assertNotImported(changing, file, output);
    files.set(`chunks/${scriptOf(file)}`, script).set(file, standIn(file, names));
  }
  for (const [file, launcher] of programs) {
    files.delete(file);
    files.set(launcher, `#!/usr/bin/env node\nrequire("${pathFrom(launcher, LOADER)}").run("${file}");\n`);
  }
  const list = JSON.stringify([...scripted].map((file) => [file, scriptOf(file)]));
  const loader = readFileSync(new URL('bundle-loader.cjs', import.meta.url), 'utf8');
  return files
    .set(LOADER, loader.replace('/* SCRIPTS */', list))
    .set(
      LOADER_MODULE,
      `export const { load } = process.getBuiltinModule("node:module").createRequire(import.meta.url)("./loader.cjs");\n`,
    );
}
