import { isPlugin } from '../platform/modules/catalogue.js';
import { loadModule, moduleUrl } from '../platform/modules/load-module.js';
import { InputError, type Plugin } from '../platform/index.js';
import { unknownName } from '../platform/support/nearest-name.js';
import * as builtIn from './catalogue.js';

/** The module of all that is built in. */
export const CATALOGUE = new URL('./catalogue.js', import.meta.url);

export interface FoundPlugin<Kind extends Plugin> {
  readonly plugin: Kind;
  /** The file that other threads must load to have it. */
  readonly module?: string;
  /** True for an object that no other thread can have. */
  readonly local: boolean;
}

const pluginsIn = (exported: object, kind: string): Plugin[] =>
  [...new Set<unknown>(Object.values(exported))].filter(isPlugin).filter((plugin) => plugin.kind === kind);

/** As opposed to a built-in name. */
export function isModulePath(reference: string): boolean {
  return /[/\\]|\.[cm]?[jt]s$/.test(reference);
}

/** Finds a protocol or a search from a built-in name, the path or URL of a module, or the thing itself. */
export async function findPlugin<Kind extends Plugin>(
  kind: string,
  reference: string | URL | Kind,
): Promise<FoundPlugin<Kind>> {
  const known = pluginsIn(builtIn, kind) as Kind[];
  if (isPlugin(reference)) return { plugin: reference, local: !known.includes(reference) };
  if (typeof reference === 'string' && !isModulePath(reference)) {
    const plugin = known.find(({ name }) => name === reference);
    if (!plugin)
      throw new InputError(
        unknownName(
          kind,
          reference,
          known.map(({ name }) => name),
        ),
      );
    return { plugin, local: false };
  }
  const module = moduleUrl(reference);
  const found = pluginsIn(await loadModule(module), kind) as Kind[];
  if (found.length !== 1) {
    const maker = `define${kind[0].toUpperCase()}${kind.slice(1)}`;
    throw new InputError(
      `${String(reference)}: must export one ${kind} made by ${maker}, and exports ${found.length}`,
    );
  }
  return { plugin: found[0], module, local: false };
}
