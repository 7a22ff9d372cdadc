import type { Plugin } from '../platform/index.js';
import { unknownName } from '../platform/support/nearest-name.js';
import { ABILITIES, type Ability } from './abilities.js';
import type { FullMember, Member, Participant } from './member.js';
import type { Parameters, ValuesOf } from './parameters.js';

export interface ProtocolDefinition<Declared extends Parameters> {
  readonly name: string;
  readonly description?: string;
  readonly parameters?: Declared;
  /** A run is refused unless its searches have these. */
  readonly requires?: readonly Ability[];
  /** True lets it call `me.switchRole`. Each agent then begins the search of every role. */
  readonly switchesRoles?: boolean;
  /** For a protocol that reads or builds solutions itself: the name of the only problem that it works on. */
  readonly problem?: string;
  /** Called once in each searching agent, before its first level. Set up the handlers here. */
  join<Solution>(me: Member<Solution>, parameters: ValuesOf<Declared>): unknown;
  /** If given, the Master creates one more agent, `helper`, that runs this and no search. */
  helper?<Solution>(me: Participant<Solution>, parameters: ValuesOf<Declared>): unknown;
}

/** How the searching agents cooperate. Unless it names a problem, it knows nothing of that or of the search. */
export interface Protocol<Declared extends Parameters = Parameters>
  extends ProtocolDefinition<Declared>, Plugin {
  readonly kind: 'protocol';
  readonly description: string;
  readonly parameters: Declared;
}

/** A definition as its author writes it. To type it for one problem, annotate `me`. */
interface Written<Declared extends Parameters, Solution, Instance> extends Omit<
  ProtocolDefinition<Declared>,
  'join' | 'helper'
> {
  join(me: FullMember<Solution, Instance>, parameters: ValuesOf<Declared>): unknown;
  helper?(me: Participant<Solution>, parameters: ValuesOf<Declared>): unknown;
}

function assertRequires(name: string, requires: unknown): void {
  if (!Array.isArray(requires)) throw new TypeError(`protocol ${name} needs "requires" to be a list`);
  for (const ability of requires.map(String)) {
    if (['focus', 'merge'].includes(ability))
      throw new TypeError(`protocol ${name}: require "split", which comes with ${ability}`);
    if (!ABILITIES.includes(ability as Ability))
      throw new TypeError(`protocol ${name}: ${unknownName('ability', ability, ABILITIES)}`);
  }
}

export function defineProtocol<
  const Declared extends Parameters = Record<string, never>,
  Solution = unknown,
  Instance = unknown,
>(definition: Written<Declared, Solution, Instance>): Protocol<Declared> {
  const { name, join, helper } = definition as Partial<Record<keyof typeof definition, unknown>>;
  if (typeof name !== 'string' || name === '') throw new TypeError('a protocol needs a name');
  if (typeof join !== 'function') throw new TypeError(`protocol ${name} needs a join function`);
  if (helper && typeof helper !== 'function')
    throw new TypeError(`protocol ${name} needs its helper to be a function`);
  assertRequires(name, definition.requires ?? []);
  const { description = '', parameters = {} as Declared } = definition;
  return { ...definition, description, parameters, kind: 'protocol' } as Protocol<Declared>;
}
