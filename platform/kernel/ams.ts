import type { AclMessage, ReplyDraft } from '../acl/message.js';
import type { Catalogue } from '../modules/catalogue.js';
import { AgentError } from '../support/errors.js';
import type { Site } from './site.js';
import { assertSpec, type PlainSpec } from '../agent/agent-spec.js';
import { answerCall } from './answer-call.js';
import { isService, USER } from '../acl/service-names.js';

const DEFAULT_MAILBOX_CAPACITY = 1_000_000;
const DEFAULT_MAX_RESTARTS = 3;
const MOST_NAMES_REMEMBERED = 4096;

/** One life of one agent. */
export interface Resident {
  /** Counts up in order of creation, which fixes the order of a round's messages. */
  readonly id: number;
  readonly spec: PlainSpec;
  readonly site: Site;
  /** Its creator's id. Undefined for an agent that the program created. */
  readonly parent: number | undefined;
  readonly life: number;
  readonly restarts: number;
}

export interface Failure {
  readonly reason: string;
  /** What was thrown, if anything was. */
  readonly cause?: unknown;
}

export interface LifeCycleHooks {
  started(resident: Resident): void;
  ended(resident: Resident, failure: Failure | undefined): void;
}

/** The agent management system: who lives, where, and what follows a failure. */
export class Ams {
  /** Set once a failure has reached the top. */
  fatal: AgentError | undefined;
  readonly byName = new Map<string, Resident>();
  readonly byId = new Map<number, Resident>();
  /** By name, for agents that ended lately. Any other name gets `firstLife`, which no forgotten one has had. */
  private readonly nextLives = new Map<string, number>();
  private firstLife = 0;
  private created = 0;
  private placed = 0;
  private essential = 0;

  constructor(
    private readonly seed: string,
    private readonly home: Site,
    /** Where agents that can travel are placed, in turn. */
    private readonly hosts: readonly Site[],
    private readonly catalogue: Catalogue,
    private readonly hooks: LifeCycleHooks,
  ) {}

  get onlyDaemonsLeft(): boolean {
    return this.essential === 0;
  }

  answer(message: AclMessage): ReplyDraft | undefined {
    return answerCall(message, {
      spawn: ({ agents }) => this.spawn([agents].flat(), this.byName.get(message.sender)?.id),
      kill: ({ name }) => {
        const resident = this.byName.get(name as string);
        if (!resident) throw new Error(`no agent is named ${JSON.stringify(name)}`);
        this.dismiss(resident);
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
  dismiss(resident: Resident): void {
    resident.site.turn.orders.push({ type: 'stop', agent: resident.id, graceful: true });
  }

  /** Fails an agent from outside, at once. */
  crash(resident: Resident, failure: Failure): void {
    resident.site.turn.orders.push({ type: 'stop', agent: resident.id, graceful: false });
    this.fail(resident, failure);
  }

  remove(resident: Resident, failure?: Failure): void {
    const { name, daemon } = resident.spec;
    this.byName.delete(name);
    this.byId.delete(resident.id);
    this.nextLives.set(name, resident.life + 1);
    if (this.nextLives.size > MOST_NAMES_REMEMBERED) {
      this.firstLife = Math.max(this.firstLife, ...this.nextLives.values());
      this.nextLives.clear();
    }
    if (!daemon) this.essential--;
    this.hooks.ended(resident, failure);
  }

  fail(resident: Resident, failure: Failure): void {
    this.remove(resident, failure);
    const { reason, cause } = failure;
    const { spec, parent, restarts } = resident;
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

  private create(spec: PlainSpec, parent: number | undefined, restarts: number): void {
    const portable = !spec.pinned && this.catalogue.isPortable(spec.type);
    const site = portable ? this.nextHost() : this.home;
    const life = this.nextLives.get(spec.name) ?? this.firstLife;
    const resident: Resident = { id: this.created++, spec, site, parent, life, restarts };
    this.byName.set(spec.name, resident);
    this.byId.set(resident.id, resident);
    if (!spec.daemon) this.essential++;
    resident.site.turn.orders.push({
      type: 'start',
      agent: resident.id,
      name: spec.name,
      agentType: spec.type,
      args: spec.args,
      platformSeed: this.seed,
      life,
      portable,
      mailboxCapacity: spec.mailboxCapacity ?? DEFAULT_MAILBOX_CAPACITY,
    });
    this.hooks.started(resident);
  }

  private nextHost(): Site {
    for (let tries = 0; tries < this.hosts.length; tries++) {
      const site = this.hosts[this.placed++ % this.hosts.length];
      if (!site.lost) return site;
    }
    return this.home;
  }
}
