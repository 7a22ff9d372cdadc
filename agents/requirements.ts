import { InputError } from '../platform/index.js';
import type { Protocol } from '../protocols/index.js';
import { abilitiesOf } from './search/abilities.js';
import type { SearchPlugin } from './search/definition.js';
import type { Role } from './work-ontology.js';

/** Refuses, before the run, a protocol that the search or the problem cannot serve. A society may have no named problem. */
export function assertRequirements(
  protocol: Protocol,
  search: SearchPlugin,
  problem: string | undefined,
): void {
  if (problem !== undefined && (protocol.problem ?? problem) !== problem)
    throw new InputError(`protocol ${protocol.name} is written for ${protocol.problem}, not for ${problem}`);
  const offered = abilitiesOf(search);
  const missing = (protocol.requires ?? []).filter((ability) => !offered.includes(ability));
  if (missing.length === 0) return;
  const has = offered.length > 0 ? `it has only ${offered.join(', ')}` : 'it declares no abilities';
  const advice = search.adviceOnAbilities === undefined ? '' : `. ${search.adviceOnAbilities}`;
  throw new InputError(
    `protocol ${protocol.name} requires the ${missing.length > 1 ? 'abilities' : 'ability'} ${missing.join(' and ')}, ` +
      `which the search ${search.name} lacks; ${has}${advice}`,
  );
}

/** Without a time limit, only a budget says where in its schedule a search must take over. */
export function assertSwitchable(
  protocol: Protocol,
  roles: readonly Pick<Role, 'name' | 'evaluations'>[],
): void {
  const unlimited = roles.find(({ evaluations }) => evaluations === undefined);
  if (protocol.switchesRoles && roles.length > 1 && unlimited)
    throw new InputError(
      `protocol ${protocol.name} moves the budget between roles, and ${unlimited.name} has no usual one; give evaluations or a time limit`,
    );
}
