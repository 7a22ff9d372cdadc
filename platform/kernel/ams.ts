import type { AclMessage, ReplyDraft } from '../acl/message.js';
import type { Catalogue } from '../modules/catalogue.js';
import { AgentError } from '../support/errors.js';
import { IdTable } from '../support/id-table.js';
import type { ContainerProxy } from './container-proxy.js';
import { assertSpec, type PlainSpec } from '../agent/agent-spec.js';
import { answerCall } from './answer-call.js';
import { isService, USER } from '../acl/service-names.js';

const DEFAULT_MAILBOX_CAPACITY = 1_000_000;
const DEFAULT_MAX_RESTARTS = 3;
const MOST_NAMES_REMEMBERED = 4096;

/** One life of one agent. */
export interface AgentRecord {
  /** Counts up in order of creation, which fixes the order of a round's messages. */
  readonly id: number;
  readonly spec: PlainSpec;
  readonly container: ContainerProxy;
  /** Its creator's id. Undefined for an agent that the program created. */
  readonly parent: number | undefined;
  readonly life: number;
  readonly restarts: number;
  /** As its container last said. */
  mailboxDepth: number;
}

export interface Failure {
  readonly reason: string;
  /** What was thrown, if anything was. */
  readonly cause?: unknown;
}

export interface LifeCycleHooks {
  started(record: AgentRecord): void;
  ended(record: AgentRecord, failure: Failure | undefined): void;
}

/** The agent management system: who lives, where, and what follows a failure. */
export class Ams {
  /** Set once a failure has reached the top. */
  fatal: AgentError | undefined = undefined;
  readonly byName = new Map<string, AgentRecord>();
  readonly byId = new IdTable<AgentRecord>();
  /** By name, for agents that ended lately. Any other name gets `firstLife`, which no forgotten one has had. */
  private readonly nextLives = new Map<string, number>();
  private firstLife = 0;
  private highestLife = 0;
  private created = 0;
  private placed = 0;
  private essential = 0;

  constructor(
    private readonly seed: string,
    private readonly home: ContainerProxy,
    /** Where agents that can travel are placed, in turn. */
    private readonly placeable: readonly ContainerProxy[],
    private readonly catalogue: Catalogue,
    private readonly hooks: LifeCycleHooks,
  ) {}

  get onlyDaemonsLeft(): boolean {
    return this.essential === 0;
  }

  answer(message: AclMessage): ReplyDraft | undefined {
    return answerCall(message, {
      spawn: ({ agents }) =>
        this.spawn(Array.isArray(agents) ? agents : [agents], this.byName.get(message.sender)?.id),
      kill: ({ name }) => {
        const record = this.byName.get(name as string);
        if (!record) throw new Error(`no agent is named ${JSON.stringify(name)}`);
        this.dismiss(record);
      },
      list: () => [...this.byName.keys()],
    });
  }

  spawn(specs: readonly unknown[], parent: number | undefined): void {
    const names = new Set<string>();
    for (const spec of specs) {
      assertSpec(spec);
      const { name, type } = spec;
      if (this.byName.has(name) || names.has(name) || isService(name) || name === USER) {
        throw new Error(`the name ${name} is taken`);
      }
      if (!this.catalogue.agentClass(type))
        throw new Error(`no module of the platform exports an agent class ${type}`);
      names.add(name);
    }
    for (const spec of specs) this.create(spec as PlainSpec, parent, 0);
  }

  /** Asks the agent's container to stop it. It lives until the container says that it has. */
  dismiss(record: AgentRecord, wantsResult = false): void {
    record.container.order({ type: 'stop', agent: record.id, graceful: true, wantsResult });
  }

  /** Fails an agent from outside, at once. */
  crash(record: AgentRecord, failure: Failure): void {
    record.container.order({ type: 'stop', agent: record.id, graceful: false });
    this.fail(record, failure);
  }

  remove(record: AgentRecord, failure?: Failure): void {
    const { name, daemon } = record.spec;
    this.byName.delete(name);
    this.byId.delete(record.id);
    record.container.noteEnded(record.id, name);
    this.noteNextLife(name, record.life + 1);
    if (!daemon) this.essential--;
    this.hooks.ended(record, failure);
  }

  fail(record: AgentRecord, failure: Failure): void {
    this.remove(record, failure);
    const { reason, cause } = failure;
    const { spec, parent, restarts } = record;
    const policy = spec.onFailure ?? (parent === undefined ? 'escalate' : 'stop');
    const creator = parent === undefined ? undefined : this.byId.get(parent);
    if (policy === 'stop') return;
    if (policy === 'restart' && restarts < (spec.maxRestarts ?? DEFAULT_MAX_RESTARTS)) {
      this.create(spec, parent, restarts + 1);
    } else if (creator) {
      this.crash(creator, { reason: `its agent ${spec.name} failed: ${reason}`, cause });
    } else {
      this.fatal ??= new AgentError(spec.name, reason, cause === undefined ? {} : { cause });
    }
  }

  private noteNextLife(name: string, life: number): void {
    const { nextLives } = this;
    this.highestLife = Math.max(this.highestLife, life);
    if (nextLives.size < MOST_NAMES_REMEMBERED || nextLives.has(name)) {
      nextLives.set(name, life);
    } else {
      this.firstLife = this.highestLife;
      nextLives.clear();
    }
  }

  private create(spec: PlainSpec, parent: number | undefined, restarts: number): void {
    const portable = !spec.pinned && this.catalogue.isPortable(spec.type);
    const container = portable ? this.nextContainer() : this.home;
    const life = this.nextLives.get(spec.name) ?? this.firstLife;
    const record: AgentRecord = {
      id: this.created++,
      spec,
      container,
      parent,
      life,
      restarts,
      mailboxDepth: 0,
    };
    this.byName.set(spec.name, record);
    this.byId.add(record.id, record);
    if (!spec.daemon) this.essential++;
    record.container.order({
      type: 'start',
      agent: record.id,
      name: spec.name,
      agentType: spec.type,
      args: spec.args,
      platformSeed: this.seed,
      life,
      portable,
      mailboxCapacity: spec.mailboxCapacity ?? DEFAULT_MAILBOX_CAPACITY,
    });
    this.hooks.started(record);
  }

  private nextContainer(): ContainerProxy {
    for (let tries = 0; tries < this.placeable.length; tries++) {
      const container = this.placeable[this.placed++ % this.placeable.length];
      if (!container.lost) return container;
    }
    return this.home;
  }
}
