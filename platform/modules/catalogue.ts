import { loadModule } from './load-module.js';

/** Code that agents find by name, such as a cooperation protocol or a search. */
export interface Plugin {
  readonly kind: string;
  readonly name: string;
  /** @internal Those that come with it, as a problem's searches do. */
  readonly plugins?: readonly Plugin[];
}

type NamedClass = abstract new (...args: never[]) => unknown;

/** Marks agent classes, so that the catalogue need not import their base class. */
export const AGENT_CLASS = Symbol.for('sac-ma.agent');

function isAgentClass(value: unknown): value is NamedClass {
  return typeof value === 'function' && AGENT_CLASS in value;
}

export function isPlugin(value: unknown): value is Plugin {
  const candidate = value as Partial<Plugin> | null | undefined;
  return typeof candidate?.kind === 'string' && typeof candidate.name === 'string';
}

/** The code that a container may run. Messages only name its entries, so no message can load code. */
export class Catalogue {
  private readonly classes = new Map<string, NamedClass>();
  private readonly typeNames = new Map<NamedClass, string>();
  private readonly portable = new Set<string>();
  private readonly plugins = new Map<string, Plugin>();

  /** Takes in the agent classes and plugins that the modules export. A later plugin hides its namesake. */
  async load(modules: readonly string[]): Promise<void> {
    for (const url of modules) {
      for (const value of Object.values(await loadModule(url))) {
        if (isAgentClass(value)) this.portable.add(this.typeName(value));
        else if (isPlugin(value)) this.addPlugin(value);
      }
    }
  }

  addPlugin(plugin: Plugin): void {
    this.plugins.set(`${plugin.kind}:${plugin.name}`, plugin);
    for (const part of plugin.plugins ?? []) this.addPlugin(part);
  }

  plugin(kind: string, name: string): Plugin {
    const plugin = this.plugins.get(`${kind}:${name}`);
    if (!plugin) throw new Error(`no module of this container exports a ${kind} named "${name}"`);
    return plugin;
  }

  /** The name of a class here. One that no module exports is added, for this container alone. */
  typeName(type: NamedClass | string): string {
    if (typeof type === 'string') return type;
    let name = this.typeNames.get(type);
    if (name === undefined) {
      if (!isAgentClass(type)) throw new TypeError('an agent type must be a class that extends Agent');
      name =
        type.name === '' || this.classes.has(type.name) ? `${type.name}#${this.classes.size}` : type.name;
      this.classes.set(name, type);
      this.typeNames.set(type, name);
    }
    return name;
  }

  agentClass(typeName: string): NamedClass | undefined {
    return this.classes.get(typeName);
  }

  /** Whether one of the modules exports this very class. */
  exports(type: NamedClass): boolean {
    return this.isPortable(this.typeNames.get(type) ?? '');
  }

  /** Whether every container knows the class. */
  isPortable(typeName: string): boolean {
    return this.portable.has(typeName);
  }
}
