import { Agent } from '../platform/index.js';
import type { Protocol } from '../protocols/index.js';
import { BaseParticipant } from '../protocols/base-participant.js';
import type { SearchPlugin } from './search/definition.js';
import type { Brief } from './work-ontology.js';

/** Runs the part of a protocol that needs an agent of its own, such as a blackboard. */
export class HelperAgent extends Agent<Pick<Brief, 'search' | 'protocol' | 'parameters'>> {
  async run(): Promise<void> {
    const search = this.plugin('search', this.args.search) as SearchPlugin;
    const protocol = this.plugin('protocol', this.args.protocol) as Protocol;
    await protocol.helper?.(
      new BaseParticipant(this, protocol.name, search.distance.bind(search)),
      this.args.parameters,
    );
  }
}
