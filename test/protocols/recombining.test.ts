import { expect } from 'chai';
import { assertConformance, check, generate, InputError, loadProblem, solve } from 'sac-ma';
import { builtInProtocols, recombiningProtocols } from 'sac-ma/protocols';
import { rejection } from '../support/society.js';

const flowShop = await loadProblem('flow-shop');
const SHOP = flowShop.generate({ jobs: 24, machines: 5 });
const TOWN = generate({ requests: 40, vehicles: 14, maxDuration: 70 });

/** A run of lns-ma, with its protocol's messages and each agent's levels. */
async function watched(protocol, options = {}) {
  const [messages, reports] = [[], []];
  const observe = (events) =>
    events.subscribe(({ type, message, agent, data }) => {
      if (type === 'report') reports.push({ agent, ...data });
      if (type === 'message' && !message.ontology && /^sima/.test(message.sender)) messages.push(message);
    });
  const settings = { algorithm: 'lns-ma', agents: 3, evaluations: 3001, threads: 1 };
  return { ...(await solve(TOWN, { ...settings, protocol, observe, ...options })), messages, reports };
}

describe('the recombining protocols', () => {
  it('are listed apart from those that work under any search', () => {
    expect(recombiningProtocols.map(({ name }) => name)).to.deep.equal(['decompose', 'memetic', 'patterns']);
    expect(builtInProtocols.filter(({ requires }) => requires)).to.deep.equal([]);
  });

  for (const { name: protocol } of recombiningProtocols) {
    it(`${protocol} conforms`, async () => {
      expect(await assertConformance(protocol)).to.include('copes with a crashed peer');
    });

    it(`${protocol} solves both problems on its exact budget, the same on any threads`, async () => {
      const { solution, messages } = await watched(protocol);
      expect(solution.run).to.deep.include({ evaluations: 3001, failures: [], repeatable: true });
      expect(solution.run.warnings).to.equal(undefined);
      expect(check(TOWN, solution).valid).to.equal(true);
      expect(messages).to.not.deep.equal([]);
      expect((await watched(protocol, { threads: 2 })).solution).to.deep.equal(solution);

      for (const algorithm of ['iterated-greedy', 'annealing']) {
        const options = { algorithm, protocol, agents: 3, evaluations: 6001, threads: 1 };
        const { run, feasible } = (await flowShop.solve(SHOP, options)).solution;
        expect([feasible, run.evaluations, run.failures]).to.deep.equal([true, 6001, []]);
      }
    });

    it(`${protocol} spends its budget under faults and either clock`, async () => {
      const faults = { loss: 0.2, delay: 2, duplication: 0.1 };
      for (const clock of ['lockstep', 'free-running']) {
        const { solution } = await watched(protocol, {
          faults,
          clock,
          roundMilliseconds: 1,
          evaluations: 900,
        });
        expect(solution.run).to.deep.include({ evaluations: 900, failures: [] });
      }
    });
  }

  it("are refused before the run where the paper's search lacks an ability", async () => {
    const error = await rejection(solve(TOWN, { protocol: 'decompose' }));
    expect(error).to.be.instanceOf(InputError);
    expect(error.message).to.contain('protocol decompose requires the ability split');
    const { solution } = await watched('memetic', { algorithm: 'sac-ma' });
    expect(solution.run).to.deep.include({ evaluations: 3001, failures: [] });
  });

  it('decompose awards each agent another piece, and builds each call on the last', async () => {
    const { messages } = await watched('decompose');
    const calls = messages.filter(({ performative }) => performative === 'cfp');
    expect(calls.length).to.be.above(50);
    const split = calls.filter(({ content }) => content.pieces.length > 1);
    expect(split.length).to.be.above(calls.length / 2);
    let inherited = 0;
    for (const [index, { conversationId, content }] of calls.slice(0, -1).entries()) {
      const vehicles = content.pieces.flatMap((piece) => piece.vehicles);
      expect(new Set(vehicles).size).to.equal(vehicles.length);
      for (const message of messages) {
        if (message.conversationId !== conversationId || message.performative !== 'inform') continue;
        const { index: piece, improved } = message.content;
        if (piece === 0) continue;
        const routesOf = ({ solution }) =>
          content.pieces[piece].vehicles.map((each) => solution.routes[each]);
        expect(routesOf(calls[index + 1].content.whole)).to.deep.equal(routesOf(improved));
        inherited++;
      }
    }
    expect(inherited).to.be.above(25);
  });

  it('decompose leaves the others to search alone once its manager has died', async () => {
    const { solution, agents } = await watched('decompose', {
      faults: { crashes: [{ agent: 'sima-1', round: 30 }] },
    });
    expect(agents.map(({ stopped }) => stopped)).to.deep.equal(['failed', 'finished', 'finished']);
    expect(check(TOWN, solution).valid).to.equal(true);
  });

  it('patterns proposes only parts that recur', async () => {
    const { messages } = await watched('patterns', { agents: 4, parameters: { elite: 1, support: 1 } });
    const at = messages.findIndex(({ performative }) => performative === 'propose');
    const { sender: leader, content: pattern } = messages[at];
    const postings = messages.slice(0, at).filter(({ receivers }) => receivers[0] === leader);
    expect([postings.length, pattern.length > 0]).to.deep.equal([3, true]);
    for (const { content } of postings) expect(content.parts).to.include.members(pattern);
  });

  it('memetic spreads what the fit have found, and yet keeps the population diverse', async () => {
    const { messages } = await watched('memetic', { agents: 6, evaluations: 6000 });
    const answers = messages.filter(({ performative }) => performative === 'inform');
    const late = answers.slice(Math.floor(answers.length / 2), Math.floor((3 * answers.length) / 4));
    const lastOfEach = new Map(late.map(({ sender, content }) => [sender, content.solution.key]));
    expect(new Set(lastOfEach.values()).size).to.be.at.least(5);

    const scoresUnder = async (protocol) =>
      (await watched(protocol, { agents: 6, evaluations: 6000 })).agents.map(({ score }) => score);
    expect(Math.min(...(await scoresUnder('memetic')))).to.be.above(
      Math.min(...(await scoresUnder('independent'))),
    );
  });
});

describe("lns-ma's default protocol", () => {
  const protocolOf = async (requests, options) =>
    (await solve(generate({ requests }), { algorithm: 'lns-ma', evaluations: 8, threads: 1, ...options }))
      .solution.run.protocol;

  it('is memetic, and decompose for a large instance', async () => {
    expect([await protocolOf(20), await protocolOf(150)]).to.deep.equal(['memetic', 'decompose']);
  });

  it('is still adopt-best for a program that sets its parameter', async () => {
    expect(await protocolOf(20, { parameters: { patience: 2 } })).to.equal('adopt-best');
  });
});
