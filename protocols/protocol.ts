import type { Plugin } from '../platform/index.js';
import type { Member, Participant } from './member.js';
import type { Parameters, ValuesOf } from './parameters.js';

export interface ProtocolDefinition<Declared extends Parameters> {
  readonly name: string;
  readonly description?: string;
  readonly parameters?: Declared;
  /** Called once in each searching agent, before its first level. Set up the handlers here. */
  join<Solution>(me: Member<Solution>, parameters: ValuesOf<Declared>): unknown;
  /** If given, the Master creates one more agent, `helper`, that runs this and no search. */
  helper?<Solution>(me: Participant<Solution>, parameters: ValuesOf<Declared>): unknown;
}

/** How the searching agents cooperate. It knows nothing of the problem or the search. */
export interface Protocol<Declared extends Parameters = Parameters>
  extends ProtocolDefinition<Declared>, Plugin {
  readonly kind: 'protocol';
  readonly description: string;
  readonly parameters: Declared;
}

export function defineProtocol<const Declared extends Parameters = Record<string, never>>(
  definition: ProtocolDefinition<Declared>,
): Protocol<Declared> {
  const { name, join, helper } = definition as Partial<Record<keyof typeof definition, unknown>>;
  if (typeof name !== 'string' || name === '') throw new TypeError('a protocol needs a name');
  if (typeof join !== 'function') throw new TypeError(`protocol ${name} needs a join function`);
  if (helper && typeof helper !== 'function')
    throw new TypeError(`protocol ${name} needs its helper to be a function`);
  const { description = '', parameters = {} as Declared } = definition;
  return { ...definition, description, parameters, kind: 'protocol' };
}
