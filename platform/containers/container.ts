import { setTimeout as delay } from 'node:timers/promises';
import { Agenda } from '../support/agenda.js';
import type { Agent } from '../agent/agent.js';
import { AgentRuntime, OUTSIDE_PROMISE, type OwnContainer } from '../agent/runtime.js';
import type { Wait } from '../agent/inbox.js';
import { awaitsUnknownPromise, describeWaits } from '../agent/wait-report.js';
import { Channel } from '../support/channel.js';
import type { Catalogue } from '../modules/catalogue.js';
import { describeDraw, drawListeners, isWatchingMathRandom } from '../modules/math-random.js';
import { Pauses } from '../agent/pauses.js';
import { placeOf } from '../support/thrown.js';
import { StreamOwner } from '../agent/stream-owner.js';
import { RxWatch } from './rx-watch.js';
import { afterMicrotasks, EventLoopGate } from './settle.js';
import type { Effect, StartOrder, Turn, TurnReport } from '../agent/turn.js';

/**
 * An agent that wakes from a bare await does so in a round that no seed fixes. So it is failed only when the society
 * has stalled, which is the same round on any placement. Neither event waits longer than this for the other.
 */
const BARE_AWAIT_MILLISECONDS = 1000;

const isIdle = (timer: Wait): boolean => timer.isIdle?.() ?? false;

/**
 * Hosts agents on one thread. It runs a turn until all of them wait, then reports what they did. Agents run only in
 * bursts: the container wakes some, and they go on until no promise can. Timers and I/O fall between two bursts.
 */
export class Container implements OwnContainer {
  readonly reports = new Channel<TurnReport>();
  readonly timers = new Agenda<Wait>((wait) => wait.over || wait.scope.closed);
  readonly pauses = new Pauses(() => this.advanceSoon());
  readonly rxWatch: RxWatch = new RxWatch(this);
  round = 0;
  /** Counts the turns. */
  turn = 0;
  burst = -1;
  private bursts = 0;
  private inTurn = false;
  private willAdvance = false;
  private interrupted = false;
  private isComputing = false;
  private effects: Effect[] = [];
  private unrepeatable: string | undefined;
  private readonly runtimes = new Map<number, AgentRuntime>();
  /** The agents that have woken from a bare await, and when. */
  private readonly bareAwaits = new Map<AgentRuntime, number>();
  /** The agents whose mailboxes have changed in this turn, each with its depth before. */
  private readonly earlierDepths: [AgentRuntime, number][] = [];
  private readonly gate = new EventLoopGate();
  private readonly advanceAfterMicrotasks = afterMicrotasks(() => StreamOwner.none(() => this.advance()));
  /** Between bursts a draw may be the program's own, unless work is held. A library's draws there are passed over. */
  private readonly noteDraw = (): void => {
    const byAgent = this.burst > 0 || this.isComputing;
    if (this.unrepeatable !== undefined || !(byAgent || this.pauses.outsideWork > 0)) return;
    const caller = new Error();
    if (byAgent || placeOf(caller)) this.unrepeatable = describeDraw(caller);
  };

  constructor(readonly catalogue: Catalogue) {}

  run(turn: Turn): void {
    this.round = turn.round;
    this.turn++;
    this.inTurn = true;
    if (isWatchingMathRandom()) drawListeners.add(this.noteDraw);
    this.rxWatch.beginTurn();
    this.beginBurst();
    if (this.bareAwaits.size > 0) this.failBareAwaits(performance.now() - BARE_AWAIT_MILLISECONDS);
    // Taken first, so that a timer set in this turn never fires in it.
    const due = turn.timeIsUp ? [] : this.timers.takeDue(turn.round);
    for (const order of turn.orders) {
      if (order.type === 'start') this.start(order, turn.timeIsUp);
      else this.runtimes.get(order.agent)?.stop(order.graceful, order.wantsResult);
    }
    for (let index = 0; index < turn.messages.length; index++) {
      const agent = turn.recipients[index];
      const runtime = this.runtimes.get(agent);
      if (runtime) runtime.deliver(turn.messages[index]);
      else this.record({ type: 'returned', agent, message: turn.messages[index], reason: 'ended' });
    }
    for (const wait of due) wait.scope.runtime.expire(wait);
    if (turn.inspect) this.pauses.addHold(this, this.waitForBareAwaits(), false, () => this.reportWaits());
  }

  /** Gives up the agents' long computations, in this turn and all later ones. */
  interrupt(): void {
    this.interrupted = true;
  }

  record(effect: Effect): void {
    this.effects.push(effect);
  }

  forget(agent: number): void {
    this.runtimes.delete(agent);
  }

  awakeAgents(): AgentRuntime[] {
    return [...this.runtimes.values()].filter((runtime) => runtime.awake);
  }

  noteBareAwait(runtime: AgentRuntime): void {
    this.bareAwaits.set(runtime, performance.now());
    this.noteUnrepeatable(`an agent awaited ${OUTSIDE_PROMISE}`);
  }

  noteUnrepeatable(cause: string): void {
    this.unrepeatable ??= cause;
  }

  noteDepthChange(runtime: AgentRuntime): void {
    this.earlierDepths.push([runtime, runtime.mailboxDepth]);
  }

  private start(order: StartOrder, timeIsUp = false): void {
    const runtime = new AgentRuntime(this, order);
    this.runtimes.set(order.agent, runtime);
    if (timeIsUp) return;
    runtime.launch(
      this.catalogue.agentClass(order.agentType) as (new (runtime: AgentRuntime) => Agent) | undefined,
    );
  }

  private failBareAwaits(wokenBefore: number): void {
    for (const [runtime, wokenAt] of this.bareAwaits) {
      if (wokenAt > wokenBefore) return;
      this.bareAwaits.delete(runtime);
      runtime.stop(true);
    }
  }

  private async waitForBareAwaits(): Promise<void> {
    const suspects = [...this.runtimes.values()].filter(awaitsUnknownPromise);
    const deadline = performance.now() + BARE_AWAIT_MILLISECONDS;
    while (suspects.some((runtime) => !runtime.bareAwait) && performance.now() < deadline) await delay(10);
  }

  private reportWaits(): void {
    this.failBareAwaits(Infinity);
    for (const [agent, runtime] of this.runtimes)
      this.record({ type: 'waiting', agent, ...describeWaits(runtime) });
  }

  private beginBurst(): void {
    this.burst = ++this.bursts;
    this.advanceSoon();
  }

  private advanceSoon(): void {
    if (this.willAdvance || !this.inTurn) return;
    this.willAdvance = true;
    this.advanceAfterMicrotasks();
  }

  /** Every agent waits. It either resumes some, or waits for their held work, or ends the turn. */
  private advance(): void {
    const { pauses, gate } = this;
    this.burst = -1;
    this.isComputing = true;
    while (pauses.hasComputations && !gate.due) pauses.compute(this.interrupted);
    this.isComputing = false;
    if (gate.due || pauses.hasComputations) {
      gate.open(() => this.advance());
      return;
    }
    this.willAdvance = false;
    if (pauses.isEmpty) {
      this.finishTurn();
    } else if (pauses.hasReady) {
      this.beginBurst();
      pauses.resumeReady();
    }
  }

  private takeDepths(): TurnReport['depths'] {
    let depths: [number, number][] | undefined;
    for (let entry; (entry = this.earlierDepths.pop());) {
      const [runtime, before] = entry;
      runtime.depthHasChanged = false;
      if (runtime.mailboxDepth !== before) (depths ??= []).push([runtime.order.agent, runtime.mailboxDepth]);
    }
    return depths;
  }

  private finishTurn(): void {
    this.rxWatch.endTurn();
    const { effects, unrepeatable } = this;
    const nextTimer = this.timers.nextRound;
    this.inTurn = false;
    if (isWatchingMathRandom()) drawListeners.delete(this.noteDraw);
    this.effects = [];
    const wakeAt = nextTimer === Infinity ? null : nextTimer;
    const onlyIdleTimers = (wakeAt !== null && this.timers.holdsOnly(isIdle)) || undefined;
    this.reports.send({ effects, wakeAt, onlyIdleTimers, depths: this.takeDepths(), unrepeatable });
  }
}
