import { expect } from 'chai';
import * as rx from 'rxjs';
import { assertConformance, loadProblem } from 'sac-ma';
import { roundScheduler, StallError } from 'sac-ma/platform';
import { defineProtocol, fromLevels, fromMessages } from 'sac-ma/protocols';
import { cli, scratch } from '../support/files.js';
import { play, rejection, tell } from '../support/society.js';

const problem = await loadProblem('flow-shop');
const SHOP = problem.generate({ jobs: 10, machines: 4 });
const HERE = /streams\.test\.ts:\d+/;
const solveUnder = async (protocol, options = {}) =>
  (await problem.solve(SHOP, { protocol, agents: 3, evaluations: 900, ...options })).solution.run;
const solveJoining = (join, options) => solveUnder(defineProtocol({ name: 'streaming', join }), options);

describe('the scheduler that counts rounds', () => {
  /** The messages 'a' to 'd' arrive in the rounds 1, 2, 3 and 10. Gives what comes out by round 20, and when. */
  async function timed(operate) {
    const { results } = await play({
      async writer(agent) {
        for (const [letter, pause] of Object.entries({ a: 1, b: 1, c: 7, d: 0 })) {
          tell(agent, 'reader', letter);
          await agent.sleep(pause);
        }
      },
      reader(agent) {
        const rounds = roundScheduler(agent);
        const letters = agent.messages().pipe(rx.map(({ content }) => content));
        const stamped = operate(letters, rounds).pipe(rx.map((value) => `${value}@${agent.round}`));
        return rx.lastValueFrom(stamped.pipe(rx.takeUntil(rx.timer(20, rounds)), rx.toArray()));
      },
    });
    return results.reader.join(' ');
  }

  for (const [name, operate, expected] of [
    ['interval', (_, rounds) => rx.interval(6, rounds), '0@6 1@12 2@18'],
    ['timer', (_, rounds) => rx.timer(2.5, rounds), '0@3'],
    ['delay', (letters, rounds) => letters.pipe(rx.delay(4, rounds)), 'a@5 b@6 c@7 d@14'],
    ['bufferTime', (letters, rounds) => letters.pipe(rx.bufferTime(6, rounds)), 'a,b,c@6 d@12 @18'],
    ['debounceTime', (letters, rounds) => letters.pipe(rx.debounceTime(3, rounds)), 'c@6 d@13'],
    ['throttleTime', (letters, rounds) => letters.pipe(rx.throttleTime(4, rounds)), 'a@1 d@10'],
    ['auditTime', (letters, rounds) => letters.pipe(rx.auditTime(4, rounds)), 'c@5 d@14'],
    [
      'timeout',
      (letters, scheduler) => letters.pipe(rx.timeout({ each: 5, scheduler, with: () => rx.of('late') })),
      'a@1 b@2 c@3 late@8',
    ],
  ]) {
    it(`times ${name}`, async () => expect(await timed(operate)).to.equal(expected));
  }

  it('keeps no agent alive, and ends with a cancelled behaviour', async () => {
    const ticks = [];
    const { rounds } = await play({
      async ticking(agent) {
        rx.interval(4, roundScheduler(agent)).subscribe(() => ticks.push(`agent@${agent.round}`));
        const task = agent.start((own) => {
          rx.interval(2, roundScheduler(own)).subscribe(() => ticks.push(`task@${own.round}`));
          return own.sleep(100);
        });
        await agent.sleep(3);
        task.cancel();
        await agent.sleep(6);
      },
    });
    expect([rounds, ticks]).to.deep.equal([9, ['task@2', 'agent@4', 'agent@8']]);
  });

  it('hides no stall behind timers that repeat', async () => {
    const waiting = (agent) => {
      agent
        .messages({ ontology: 'news' })
        .pipe(rx.bufferTime(3, roundScheduler(agent)))
        .subscribe();
      rx.interval(2, roundScheduler(agent)).subscribe();
      return agent.receive({ ontology: 'never' });
    };
    const error = await rejection(play({ waiting }, { maxRounds: 10_000 }));
    expect(error).to.be.instanceOf(StallError);
    expect(error.message).to.include('never');
  });

  it('sees no stall while a single timer is to come, or a buffer holds mail', async () => {
    const { results } = await play({
      async late(agent) {
        await rx.firstValueFrom(rx.timer(9000, roundScheduler(agent)));
        tell(agent, 'buffering', 'news');
      },
      async buffering(agent) {
        const batches = agent.messages().pipe(rx.bufferTime(7, roundScheduler(agent)));
        await rx.firstValueFrom(batches.pipe(rx.filter((batch) => batch.length > 0)));
        return agent.round;
      },
    });
    expect(results.buffering).to.equal(9002);
  });

  it('leaves a wall-clock timer alone that is held', async () => {
    const run = await solveJoining((me) => me.agent.hold(rx.firstValueFrom(rx.timer(2))));
    expect([run.repeatable, run.failures]).to.deep.equal([true, []]);
  });
});

describe("a member's streams", () => {
  it('give each subscriber each level and message, until it unsubscribes', async () => {
    const seen = { few: [], all: [], first: [], second: [] };
    await solveJoining(
      (me) => {
        const levels = fromLevels(me).pipe(rx.map(({ number }) => number));
        if (me.rank === 1) return levels.pipe(rx.take(3)).subscribe((number) => me.tell(me.peers, number));
        const few = levels.subscribe((number) => (seen.few.push(number) === 2 ? few.unsubscribe() : 0));
        levels.subscribe((number) => seen.all.push(number));
        for (const each of [seen.first, seen.second])
          fromMessages(me, 'inform').subscribe(({ content }) => each.push(content));
      },
      { agents: 2 },
    );
    expect(seen).to.deep.include({ few: [1, 2], first: [1, 2, 3], second: [1, 2, 3] });
    expect(seen.all).to.have.length(100);
  });

  it('leave in the mailbox what nobody subscribes to', async () => {
    const read = [];
    await solveJoining(
      async (me) => {
        if (me.rank === 1) return [1, 2, 3, 4].forEach((number) => me.tell(me.peers, number));
        await me.agent.sleep(3);
        const next = async () => (await rx.firstValueFrom(fromMessages(me, 'inform'))).content;
        read.push(await next(), await next());
        me.onMessage('inform', ({ content }) => read.push(-content));
      },
      { agents: 2 },
    );
    expect(read).to.deep.equal([1, 2, -3, -4]);
  });

  it('need no more of a member than its released methods', async () => {
    const read = [];
    await solveJoining(
      (me) => {
        const plain = { agent: me.agent, onLevel: me.onLevel.bind(me), onMessage: me.onMessage.bind(me) };
        fromLevels(plain).subscribe(({ number }) => number <= 3 && me.tell(me.peers, number));
        const two = fromMessages(plain, 'inform').pipe(rx.take(1), rx.repeat(2));
        two.subscribe(({ content }) => me.rank === 0 && read.push(content));
      },
      { agents: 2 },
    );
    expect(read).to.deep.equal([1, 2]);
  });

  const fail = () => {
    throw new Error('my bug');
  };
  const failLater = (me) => me.agent.sleep(2).then(fail);
  for (const [name, subscribe, reason = 'my bug'] of [
    ['a subscriber', (me) => fromLevels(me).subscribe(fail)],
    ['an async subscriber', (me) => fromLevels(me).subscribe(() => failLater(me))],
    ['a subscriber of merged streams', (me) => rx.merge(fromLevels(me), rx.NEVER).subscribe(fail)],
    ['a subscriber of an interval', (_, rounds) => rx.interval(3, rounds).subscribe(fail)],
    [
      'a promise in an operator',
      (me, rounds) =>
        rx
          .interval(3, rounds)
          .pipe(rx.concatMap(() => failLater(me)))
          .subscribe(),
    ],
    [
      'a timeout',
      (me, rounds) => fromMessages(me, 'cfp').pipe(rx.timeout(4, rounds)).subscribe(),
      'Timeout has occurred',
    ],
    [
      'a timeout of any stream',
      (_, rounds) => rx.NEVER.pipe(rx.timeout(4, rounds)).subscribe(),
      'Timeout has occurred',
    ],
  ]) {
    it(`fail only their own agent, with the line, for an error in ${name}`, async () => {
      const { failures, repeatable } = await solveJoining((me) => {
        rx.merge(fromLevels(me), rx.interval(1, roundScheduler(me.agent))).subscribe();
        if (me.rank === 1) subscribe(me, roundScheduler(me.agent));
      });
      expect([failures, repeatable]).to.deep.equal([[{ agent: 'sima-2', reason }], true]);
      expect(failures[0].place).to.match(HERE);
    });
  }

  it('end the run, and not the process, for an error in a stream of no known agent', async () => {
    const error = await rejection(solveJoining(() => rx.of(1).subscribe(fail)));
    expect(error.message).to.include('my bug').and.match(HERE);
  });

  it('complain of an operator that has no scheduler', async () => {
    const run = await solveJoining((me) => fromLevels(me).pipe(rx.debounceTime(60_000)).subscribe());
    expect(run.repeatable).to.equal(false);
    expect(run.warnings[0]).to.include('give it roundScheduler(agent)').and.match(HERE);

    const acting = (agent) => {
      rx.timer(1).subscribe(() => tell(agent, 'acting', 'too late'));
      return agent.receive();
    };
    const stalled = await rejection(
      play({ acting, other: (agent) => agent.hold(rx.firstValueFrom(rx.timer(20))) }),
    );
    expect(stalled.message).to.include('give it roundScheduler(agent)').and.match(HERE);
  });

  const moduleOf = (name, body) =>
    scratch(
      `${name}.ts`,
      `import * as rx from 'rxjs';
       import { roundScheduler } from 'sac-ma/platform';
       import { defineProtocol, fromLevels, fromMessages } from 'sac-ma/protocols';
       export default defineProtocol({ name: '${name}', join(me) { const rounds = roundScheduler(me.agent);
       ${body} } });`,
    );

  it("conform in a user's file, on any threads", async () => {
    const module = moduleOf(
      'batching',
      `if (!(fromLevels(me) instanceof rx.Observable)) throw new Error('another copy of rxjs');
       rx.merge(rx.interval(7, rounds), fromLevels(me).pipe(rx.filter((level) => level.improved), rx.debounceTime(2, rounds)))
         .pipe(rx.auditTime(1, rounds)).subscribe(() => me.tell(me.peers, me.best));
       fromMessages(me, 'inform').pipe(rx.delay(1, rounds), rx.bufferTime(3, rounds), rx.mergeAll(), rx.throttleTime(2, rounds))
         .subscribe(({ content }) => me.adopt(content));`,
    );
    expect(await assertConformance(module)).to.include('repeats under one seed');
  });

  it('stall in the same round on any threads', async () => {
    const module = moduleOf(
      'stalling',
      `rx.interval(1 + me.rank, rounds).subscribe(); me.onLevel(() => me.agent.receive({ ontology: 'never' }));`,
    );
    const [one, two] = [
      await rejection(solveUnder(module, { threads: 1 })),
      await rejection(solveUnder(module, { threads: 2 })),
    ];
    expect(one).to.be.instanceOf(StallError);
    expect(two.message).to.equal(one.message);
  });

  it('let the command end and complain, though a wall-clock interval is left running', async () => {
    const module = moduleOf('hasty', 'rx.interval(60_000).subscribe();');
    const shop = scratch('shop.fsp', problem.definition.write(SHOP));
    const flags = '--problem flow-shop --evaluations 400 --threads 1 --protocol'.split(' ');
    const { code, stderr } = await cli('solve', shop, ...flags, module);
    expect(code).to.equal(0);
    expect(stderr).to.include('wall clock').and.include('hasty.ts:5');
  });
});
