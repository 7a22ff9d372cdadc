import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { experiment, generate, solve } from 'sac-ma';
import { Annealing, defineSearch, runSociety } from 'sac-ma/agents';
import { defineProtocol } from 'sac-ma/protocols';
import { cli, EXAMPLE, scratch } from '../support/files.js';
import { useNats } from '../support/nats.js';
import { rejection } from '../support/society.js';

const QUICK = { agents: 3, iterations: 5, threads: 1 };
const instance = generate({ requests: 6 });
const solveWith = (file, ...flags) =>
  cli('solve', EXAMPLE, '--agents', 2, '--iterations', 5, '--protocol', file, ...flags);
const protocolFile = (name, join, preamble = '') =>
  scratch(
    name,
    `import { defineProtocol, type Member } from 'sac-ma/protocols'; ${preamble}
     interface Stripped { line: 2 }
     export default defineProtocol({ name: 'mine', join(me: Member) {
       ${join}
     } });`,
  );

describe("a throw in a user's protocol", () => {
  const second = protocolFile('second.ts', 'me.onLevel(() => me.rank === 1 && me.adopt(undefined));');

  for (const threads of [1, 2]) {
    it(`shows its file and line on ${threads} threads, and keeps them out of the solution`, async () => {
      const { code, stdout, stderr } = await solveWith(second, '--threads', threads, '--json');
      expect(stderr).to.include(
        `sima-2 failed: expected a { solution, score }, such as me.best, and found undefined, which an ability gives once the budget is spent (at ${second}:4)`,
      );
      expect([code, stdout.includes('second.ts')]).to.deep.equal([0, false]);
    });
  }

  for (const [where, join, preamble, line] of [
    ['in every agent', 'null.x;', '', 4],
    ['as it loads', '', 'null.x;', 1],
    ['in a promise that nobody awaits', 'void Promise.resolve().then(() => null.x);', '', 4],
  ]) {
    it(`shows them when it comes ${where}`, async () => {
      const file = protocolFile(`${where}.ts`, join, preamble);
      const { code, stderr } = await solveWith(file, '--threads', 1);
      expect(code).to.be.above(0);
      expect(stderr.trim().split('\n').at(-1)).to.include(`(at ${file}:${line})`);
    });
  }

  it('fails the command when it comes in every agent, though only after each has answered', async () => {
    const file = protocolFile(
      'late.ts',
      'me.onLevel(() => void (me.progress === 1 && me.agent.start((later) => later.sleep(0).then(() => null.x))));',
    );
    const { code, stdout, stderr } = await solveWith(file, '--threads', 1, '--evaluations', 200);
    expect([code, stdout.includes('Profit')]).to.deep.equal([1, true]);
    expect(stderr).to.include('every agent failed');
  });

  describe('in a container', () => {
    const { broker, container } = useNats();

    it('shows its file and line there', async () => {
      const { url } = await broker();
      await container(url, '--module', second);
      expect((await solveWith(second, '--nats', url)).stderr).to.include(`(at ${second}:4)`);
    });
  });
});

describe('Math.random', () => {
  for (const [where, join, preamble] of [
    ['on a worker thread alone', 'me.onLevel(() => me.rank === 1 && Math.random());', ''],
    ['through a reference that was kept', 'me.onLevel(() => random());', 'const { random } = Math;'],
    ['as the module loads', '', 'const salt = Math.random();'],
  ]) {
    it(`makes a run unrepeatable when it is called ${where}`, async () => {
      const file = protocolFile(`${where}.ts`, join, preamble);
      const { stdout, stderr } = await solveWith(file, '--threads', 2, '--json');
      expect(JSON.parse(stdout).run.repeatable).to.equal(false);
      expect(stderr).to.include(`Math.random was called, which no seed fixes (at ${file}:`);
    });
  }

  it('counts in work that a protocol holds', async () => {
    const advice = () => new Promise((resolve) => setImmediate(() => resolve(1 + Math.random())));
    const join = (me) => me.onLevel(async () => void (me.heat = await me.agent.hold(advice())));
    const { solution } = await solve(instance, {
      ...QUICK,
      protocol: defineProtocol({ name: 'held', join }),
    });
    expect(solution.run.repeatable).to.equal(false);
  });

  it('counts in a protocol, and not in the program around it', async () => {
    const observe = (events) => events.subscribe(() => Math.random());
    const isRepeatable = async (join) =>
      (await solve(instance, { ...QUICK, observe, protocol: defineProtocol({ name: 'mine', join }) }))
        .solution.run.repeatable;
    expect(await isRepeatable(() => Math.random())).to.equal(false);
    expect(await isRepeatable((me) => me.agent.random.next())).to.equal(true);
  });
});

describe('mail that a protocol never reads', () => {
  it('gets a warning, also under faults', async () => {
    const file = protocolFile(
      'deaf.ts',
      "me.onLevel(() => me.tell(me.peers, me.best)); me.onMessage('propose', () => 0);",
    );
    const { stderr } = await solveWith(file, '--loss', 0.3, '--duplication', 0.3, '--delay', 4);
    expect(stderr).to.match(/warn: no agent ever read any INFORM of protocol "mine", of which \d+ arrived/);
  });

  it('gets a warning if it goes to a name that no agent has, also in the report', async () => {
    const file = protocolFile('typo.ts', "me.onLevel(() => me.tell('sima1', me.best));");
    const { stderr } = await solveWith(file, '--report', scratch('typo.html'));
    expect(stderr).to.include('the mail to "sima1", since none has that name');
    expect(readFileSync(scratch('typo.html'), 'utf8')).to.include('"alert">no agent ever read the mail to');
  });

  it('gets none if some of it is read', async () => {
    const join = (me) => me.onLevel(() => (me.tell(me.peers, me.best), me.agent.poll({ protocol: 'mine' })));
    const { solution } = await solve(instance, {
      ...QUICK,
      protocol: defineProtocol({ name: 'mine', join }),
    });
    expect(solution.run).not.to.have.property('warnings');
  });
});

describe('a stalled protocol', () => {
  it("comes first, without the framework's own waits", async () => {
    const join = (me) =>
      me.onLevel(
        () => (me.tell(me.peers, 1), me.agent.receive({ performative: 'inform', protocol: 'mien' })),
      );
    const { message } = await rejection(
      solve(instance, { ...QUICK, protocol: defineProtocol({ name: 'mine', join }) }),
    );
    expect(message.split('\n').slice(1, 3)).to.deep.equal([
      '  sima-1 waits for a message where performative is "inform" and protocol is "mien"',
      '    unread: INFORM from sima-2: its protocol is "mine", not "mien"',
    ]);
    expect(message.split('\n').at(-1)).to.include('master waits');
  });
});

describe("a user's bug in an experiment", () => {
  it('has one line and its place, also if it is a stall or a promise that nobody awaits', async () => {
    const floating = protocolFile('floating.ts', 'void Promise.resolve().then(() => null.x);');
    const stuck = protocolFile('stuck.ts', "return me.agent.receive({ ontology: 'never' });");
    const failuresOf = async (protocol) => {
      const plan = { instances: [{ instance }], protocols: [protocol], evaluations: 50, seeds: 1 };
      return (await experiment(plan, { out: `${protocol}-results` })).analysis.observations[0].failures;
    };
    expect(await Promise.all([floating, stuck].map(failuresOf))).to.deep.equal([
      [{ reason: "Cannot read properties of null (reading 'x')", place: `${floating}:4` }],
      [{ reason: 'it stalled: sima-1 waits for a message where ontology is "never"', place: undefined }],
    ]);
  });
});

describe("a user's annealing", () => {
  const run = (schedule, passesBudget) => {
    const scored = () => ({ solution: 0, score: 0 });
    const walk = { score: 0, propose: () => -1e9, keepAsBest: () => 0, current: scored, best: scored };
    const search = defineSearch({
      name: 'mine',
      populate: () => ({ starts: [0] }),
      distance: () => 0,
      begin: (_, start, random, budget) => new Annealing(walk, schedule, random, passesBudget ? budget : {}),
    });
    return runSociety({ search, setup: null, agents: 1, evaluations: 1000 });
  };
  const schedule = { initialTemperature: 2, finalTemperature: 1, cooling: 0.5, iterations: 30 };

  it('gets a warning if it is not given the budget', async () => {
    expect(await run(schedule, true))
      .to.include({ evaluations: 1000 })
      .and.not.have.property('warnings');
    expect((await run(schedule, false)).warnings[0]).to.include('ended after 30 of 1000 evaluations');
  });

  it('is refused a schedule with a misspelt key', async () => {
    const { message } = await rejection(run({ ...schedule, cooling: undefined, alpha: 0.9 }, true));
    expect(message).to.include("the schedule's cooling must be a number from 0, found undefined");
  });
});

describe('an interruption', () => {
  /** Each candidate takes a millisecond, so a level takes seconds. */
  const slowSearch = (onCandidate) =>
    defineSearch({
      name: 'slow',
      populate: (_, agents) => ({ starts: Array(agents).fill(0) }),
      distance: () => 0,
      begin(_, start, random, budget) {
        const scored = () => ({ solution: 0, score: 0 });
        const nothing = () => 0;
        const propose = () => {
          onCandidate();
          for (const end = performance.now() + 1; performance.now() < end;);
          return 0;
        };
        const walk = {
          score: 0,
          propose,
          accept: nothing,
          keepAsBest: nothing,
          current: scored,
          best: scored,
        };
        const schedule = { initialTemperature: 2, finalTemperature: 1, cooling: 0.9, iterations: 5000 };
        return new Annealing(walk, schedule, random, budget);
      },
    });

  it("cuts lns-ma's first solutions short, and still gives a valid one", async () => {
    const stop = new AbortController();
    const observe = (events) =>
      events.subscribe(({ message }) => message?.content?.brief && setImmediate(() => stop.abort()));
    const options = { algorithm: 'lns-ma', threads: 1, signal: stop.signal, observe };
    const { solution, verdict } = await solve(generate({ requests: 1500, tank: 10 }), options);
    expect([solution.run.interrupted, verdict.valid]).to.deep.equal([true, true]);
    expect(solution.unserved.length).to.be.within(750, 1499);
  });

  it('is heard in the middle of a step, and no other agent begins one', async () => {
    const stop = new AbortController();
    let candidates = 0;
    // As a signal does, it needs the event loop.
    const search = slowSearch(() => ++candidates === 10 && setImmediate(() => stop.abort()));
    const result = await runSociety({ search, setup: null, agents: 20, signal: stop.signal });
    expect(result).to.include({ interrupted: true, evaluations: candidates });
    expect(candidates).to.be.within(10, 50);
  });
});
