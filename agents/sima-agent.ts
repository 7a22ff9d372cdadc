import { compute } from '../platform/agent/compute.js';
import { Agent, type AclMessage, type Context } from '../platform/index.js';
import { answerRequest, type Protocol, type Search } from '../protocols/index.js';
import { AbleMember } from './able-member.js';
import { RolePlayer } from './role-player.js';
import type { SearchPlugin } from './search/definition.js';
import {
  ANNEALING_SERVICE,
  BEST_SO_FAR,
  WORK_ONTOLOGY,
  type Assignment,
  type Brief,
  type Findings,
  type LevelReport,
  type StopReason,
} from './work-ontology.js';

/** The paper's Simulated-annealing Agent. It runs a search under a protocol, and knows the inside of neither. */
export class SimAAgent extends Agent<{ rank: number }> {
  private levels = 0;
  private member: AbleMember | undefined;

  async run(): Promise<void> {
    await this.df.register({ type: ANNEALING_SERVICE, properties: { rank: this.args.rank } });
    const request = await this.receive<Assignment>({ performative: 'request', ontology: WORK_ONTOLOGY });
    await answerRequest(this, request, { perform: () => this.work(request) });
    // Its protocol's listeners keep it alive, so peers that still search get their answers.
  }

  private async work(request: AclMessage<Assignment>): Promise<Findings> {
    const { brief } = request.content;
    const definitionOf = (name: string): SearchPlugin => this.plugin('search', name) as SearchPlugin;
    const player = new RolePlayer(request.content, definitionOf, this.random);
    await compute(this, player.begin());

    const annealing = this.start(async (context) => {
      const member = await this.joinSociety(context, brief, player);
      return this.anneal(context, request, player, member);
    });
    this.on({ performative: 'cancel', conversationId: request.conversationId }, () => annealing.cancel());
    const stopped = (await annealing.done) ?? 'cancelled';

    if (this.member) this.member.searching = false;
    this.reportLevel(player, 1);
    return { ...this.findings(player), stopped };
  }

  private async joinSociety(context: Context, brief: Brief, player: RolePlayer): Promise<AbleMember> {
    const society = new Array<string | undefined>(brief.agents).fill(undefined);
    for (const { agent, services } of await context.df.search({ type: ANNEALING_SERVICE })) {
      society[services[0].properties?.rank as number] = agent;
    }
    const protocol = this.plugin('protocol', brief.protocol) as Protocol;
    this.member = new AbleMember(context, {
      requires: protocol.requires ?? [],
      protocol: brief.protocol,
      rank: this.args.rank,
      society,
      roles: brief.team?.map(({ name }) => name) ?? [player.role.name],
      player,
    });
    await protocol.join(this.member, brief.parameters);
    return this.member;
  }

  private async anneal(
    context: Context,
    request: AclMessage<Assignment>,
    player: RolePlayer,
    member: AbleMember,
  ): Promise<StopReason> {
    const patience = player.role.nonImproving ?? Infinity;
    let nonImproving = 0;
    let stalled = 0;
    if (player.isSwitchDue) await this.switchRole(context, request, player);
    while (player.search.progress < 1) {
      const { search } = player;
      const improved = await runLevel(context, search, member);
      this.levels++;
      stalled = improved ? 0 : stalled + 1;
      nonImproving = improved && search.bestScore > member.bar + 1e-9 ? 0 : nonImproving + 1;

      if (improved || this.levels === 1) this.tellBest(context, request, player);
      await member.endLevel({ number: this.levels, improved, stalled });
      if (player.isSwitchDue) await this.switchRole(context, request, player);
      if (player.progress === 1) break;
      if (nonImproving >= patience) return 'non-improving';
      this.reportLevel(player, player.progress);
      await context.sleep(0);
    }
    return 'finished';
  }

  private async switchRole(context: Context, request: AclMessage, player: RolePlayer): Promise<void> {
    const before = player.search.bestScore;
    await compute(context, player.switchIfDue());
    // The new role's own start may beat all that the agent had.
    if (player.search.bestScore > before) this.tellBest(context, request, player);
  }

  /** Should this agent die, its best lives on with the Master. */
  private tellBest(context: Context, request: AclMessage, player: RolePlayer): void {
    context.send({
      performative: 'inform',
      receivers: [request.sender],
      ontology: WORK_ONTOLOGY,
      protocol: BEST_SO_FAR,
      content: this.findings(player),
    });
  }

  private findings({ search, evaluations, account }: RolePlayer): Findings {
    return { best: search.best, evaluations, levels: this.levels, ...account };
  }

  private reportLevel({ search, evaluations }: RolePlayer, progress: number): void {
    this.report({
      kind: 'level',
      levels: this.levels,
      evaluations,
      score: search.bestScore,
      progress,
    } satisfies LevelReport);
  }
}

/** Whether the search raised its best by its own work, as opposed to adopting one between two steps. */
async function runLevel(context: Context, search: Search, member: AbleMember): Promise<boolean> {
  for (let improved = false; ; await context.sleep(0)) {
    const step = await compute(context, takeStep(search));
    // The Master's CANCEL is on its way.
    if (!step) return new Promise<never>(() => undefined);
    improved ||= step.improved;
    for (const handler of member.stepHandlers) await handler();
    if (step.endsLevel || (member.stepHandlers.length > 0 && search.progress >= 1)) return improved;
  }
}

/** Gives nothing if it was interrupted. */
function* takeStep(
  search: Search,
): Generator<unknown, { improved: boolean; endsLevel: boolean } | undefined, boolean> {
  const before = search.bestScore;
  const slices = search.stepInSlices?.();
  while (!(yield)) {
    const slice = slices?.next() ?? { done: true, value: search.step() };
    if (slice.done) return { improved: search.bestScore > before, endsLevel: slice.value };
  }
  return undefined;
}
