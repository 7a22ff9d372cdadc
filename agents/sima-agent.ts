import { compute } from '../platform/agent/compute.js';
import { Agent, type AclMessage, type Context, type Random } from '../platform/index.js';
import { answerRequest, type Protocol, type Search } from '../protocols/index.js';
import { AbleMember } from './able-member.js';
import type { Budget, SearchPlugin } from './search/definition.js';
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
    const definition = this.plugin('search', brief.search) as SearchPlugin;
    // A stream of its own, so that a protocol's draws do not shift the search's.
    const random = this.random.fork('search');
    const search = await compute(this, begin(definition, request.content, random));

    const annealing = this.start(async (context) => {
      const member = await this.joinSociety(context, brief, search, definition);
      return this.anneal(context, request, search, member);
    });
    this.on({ performative: 'cancel', conversationId: request.conversationId }, () => annealing.cancel());
    const stopped = (await annealing.done) ?? 'cancelled';

    if (this.member) this.member.searching = false;
    this.reportLevel(search, 1);
    return { ...this.findings(search), stopped };
  }

  private async joinSociety(
    context: Context,
    brief: Brief,
    search: Search,
    definition: SearchPlugin,
  ): Promise<AbleMember> {
    const society = new Array<string | undefined>(brief.agents).fill(undefined);
    for (const { agent, services } of await context.df.search({ type: ANNEALING_SERVICE })) {
      society[services[0].properties?.rank as number] = agent;
    }
    const distance = definition.distance.bind(definition);
    this.member = new AbleMember(context, {
      protocol: brief.protocol,
      rank: this.args.rank,
      society,
      search,
      distance,
      definition,
      searchSetup: brief.setup,
    });
    await (this.plugin('protocol', brief.protocol) as Protocol).join(this.member, brief.parameters);
    return this.member;
  }

  private async anneal(
    context: Context,
    request: AclMessage<Assignment>,
    search: Search,
    member: AbleMember,
  ): Promise<StopReason> {
    const patience = request.content.brief.nonImproving ?? Infinity;
    let nonImproving = 0;
    let stalled = 0;
    while (search.progress < 1) {
      const improved = await runLevel(context, search);
      this.levels++;
      stalled = improved ? 0 : stalled + 1;
      nonImproving = improved && search.bestScore > member.bar + 1e-9 ? 0 : nonImproving + 1;

      // Should this agent die, its best lives on with the Master.
      if (improved || this.levels === 1) {
        const content = this.findings(search);
        context.send({
          performative: 'inform',
          receivers: [request.sender],
          ontology: WORK_ONTOLOGY,
          protocol: BEST_SO_FAR,
          content,
        });
      }
      await member.endLevel({ number: this.levels, improved, stalled });
      if (search.progress === 1) break;
      if (nonImproving >= patience) return 'non-improving';
      this.reportLevel(search, search.progress);
      await context.sleep(0);
    }
    return 'finished';
  }

  private findings({ best, evaluations }: Search): Findings {
    return { best, evaluations, levels: this.levels };
  }

  private reportLevel({ bestScore, evaluations }: Search, progress: number): void {
    this.report({
      kind: 'level',
      levels: this.levels,
      evaluations,
      score: bestScore,
      progress,
    } satisfies LevelReport);
  }
}

/** Agents that share a thread start one by one, yet must end together. Other machines' clocks have no say. */
const firstSeen = new WeakMap<Brief, number>();

function budgetLeft({ budget, brief }: Assignment): Budget {
  if (budget.seconds === undefined) return budget;
  const began = firstSeen.get(brief) ?? performance.now();
  firstSeen.set(brief, began);
  return { ...budget, seconds: Math.max(0.001, budget.seconds - (performance.now() - began) / 1000) };
}

function* begin(
  definition: SearchPlugin,
  assignment: Assignment,
  random: Random,
): Generator<unknown, Search, boolean> {
  const { setup, searchParameters = {} } = assignment.brief;
  const given = [setup, assignment.start, random, budgetLeft(assignment), searchParameters] as const;
  return definition.beginInSlices ? yield* definition.beginInSlices(...given) : definition.begin(...given);
}

/** Whether the search raised its best by its own work, as opposed to adopting one between two steps. */
async function runLevel(context: Context, search: Search): Promise<boolean> {
  for (let improved = false; ; await context.sleep(0)) {
    const step = await compute(context, takeStep(search));
    // The Master's CANCEL is on its way.
    if (!step) return new Promise<never>(() => undefined);
    improved ||= step.improved;
    if (step.endsLevel) return improved;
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
