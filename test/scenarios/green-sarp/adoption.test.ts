import { expect } from 'chai';
import fc from 'fast-check';
import { check } from 'sac-ma';
import { Random } from 'sac-ma/platform';
import { lnsSearch } from '../../../dist/scenarios/green-sarp/search/lns/search.js';
import { saCmSearch, sacSearch } from '../../../dist/scenarios/green-sarp/search/paper/searches.js';
import { modelOf } from '../../../dist/scenarios/green-sarp/search/routing/model.js';
import { anyInstance, onALine, parcel, passenger, SEEDED } from '../../support/instances.js';
import { expectSoundPlan } from '../../support/search-solutions.js';

const SETTINGS = {
  initialTemperature: 12,
  finalTemperature: 0.001,
  cooling: 0.5,
  iterations: 10,
  odds: { permutation: 1, swap: 1, reverse: 1, insertion: 1, crossover: 1 },
};

function begin(definition, instance, seed = 1) {
  const random = new Random(seed);
  const order = random.shuffled(instance.requests.map((_, index) => index + 1));
  const search = definition.begin({ instance, ...SETTINGS }, order, random, { evaluations: 500 });
  search.step();
  return search;
}

// The pickups are 1 to 4, and the drop-offs 5 to 8.
const TOWN = onALine(
  [passenger(1, 4), passenger(2, 3), parcel({ x: 5, window: [0, 6] }, 6, { load: 3 }), parcel(9, 10)],
  {
    fleet: { vehicles: 2, tank: 15, consumption: 1, capacity: 5 },
    stations: [7],
    rules: { maxRideFactor: 2 },
  },
);
const withRoute = (route, ...unserved) => ({ routes: [route, [0, 0]], unserved: [unserved, []] });
const SOUND = withRoute([0, 1, 5, 0], 2, 3, 4);

const FAULTS = [
  [null, 'must be an object'],
  [{}, 'routes must be a list of lists'],
  [{ ...SOUND, routes: [0, 1, 5, 0] }, 'routes[0] must be a list'],
  [{ ...SOUND, unserved: 3 }, 'unserved must be a list of lists'],
  [{ ...SOUND, profit: '3' }, 'profit must be a number'],
  [{ ...SOUND, key: 'abc' }, 'key must be a number'],
  [{ routes: [[], [], [0, 1, 5, 0]] }, 'it has 3 routes'],
  [{ ...SOUND, unserved: [[2], [3], [4]] }, 'unserved has 3 lists'],
  [withRoute([0, 1.5, 5, 0]), 'routes[0][1] must be a whole number'],
  [withRoute([1, 5]), 'must start and end at the depot'],
  [withRoute([0, 1, 0, 5, 0]), 'passes through the depot'],
  [withRoute([0, 9, 0]), 'unknown node 9'],
  [withRoute([0, -2, 0]), 'unknown node -2'],
  [withRoute([0, 1, 5, 5, 0]), 'repeats node 5'],
  [withRoute([0, 5, 1, 0]), 'drops off request 1 without having picked it up'],
  [withRoute([0, 1, 0]), 'picks up request 1 but does not drop it off'],
  [withRoute([0, 1, 5, 0], 1, 2, 3, 4), 'request 1 is both served and unserved'],
  [withRoute([0, 1, 5, 0], 2, 2, 3, 4), 'unserved repeats request 2'],
  [withRoute([0, 1, 5, 0], 2, 3, 4, 5), 'unknown request 5'],
  [withRoute([0, 4, 8, 0]), 'runs out of fuel before the depot'],
  [withRoute([0, 1, -1, 5, 0]), 'with a passenger aboard'],
  [withRoute([0, 1, 2, 6, 5, 0]), 'breaks the rule against pooling at node 2'],
  [withRoute([0, -1, 3, 7, 0]), 'breaks its time window'],
  [withRoute([0, 3, 1, 5, 7, 0]), 'breaks the capacity at node 1'],
  [withRoute([0, 1, 4, 5, 8, 0]), 'breaks a ride limit at node 5'],
];

/** Changes a plan as a careless protocol might. The result may still be sound. */
function tamper({ routes, unserved }, random, nodes) {
  const lists = [...routes, ...routes, ...unserved];
  const [list, other] = [0, 1].map(() => lists[random.below(lists.length)]);
  const inside = (some) => 1 + random.below(Math.max(1, some.length - 2));
  const edits = [
    () => list.splice(inside(list), 1),
    () => list.splice(inside(list), 0, random.below(nodes + 7) - 6),
    () => list.splice(inside(list), 0, -1),
    () => list.length > 2 && list.splice(inside(list), 0, ...list.splice(inside(list), 1)),
    () => other.splice(inside(other), 0, ...list.splice(inside(list), 2)),
    () => routes.reverse(),
  ];
  edits[random.below(edits.length)]();
}

function isSound(instance, { routes, unserved }, mustListAll) {
  const count = instance.requests.length;
  const isKnown = (node) => node >= -instance.stations.length && node <= 2 * count;
  if (!routes.flat().every(isKnown)) return false;
  const verdict = check(instance, { routes: routes.map((nodes) => ({ nodes })) });
  const listed = unserved.flat();
  return (
    verdict.violations.every(({ kind }) => kind === 'serve-all') &&
    new Set(listed).size === listed.length &&
    listed.every((request) => verdict.unserved.includes(request)) &&
    (!mustListAll || listed.length === verdict.unserved.length)
  );
}

for (const definition of [sacSearch, saCmSearch, lnsSearch]) {
  describe(`adopting into ${definition.name}`, () => {
    it('names the cause of each fault, and goes on as if nothing had happened', () => {
      const [search, twin] = [begin(definition, TOWN), begin(definition, TOWN)];
      const faults = [...FAULTS, [{ ...twin.best.solution, profit: 1e6 }, 'states a profit of 1000000']];
      if (definition !== lnsSearch) faults.push([withRoute([0, 1, 5, 0], 2, 4), 'request 3 is neither']);
      for (const [plan, cause] of faults) {
        expect(() => search.adopt(plan)).to.throw(cause);
        expect(() => search.avoid(plan)).to.throw(cause);
      }
      for (const each of [search, twin]) each.step();
      expect([search.current, search.best]).to.deep.equal([twin.current, twin.best]);
    });

    it('works out the profit and key of routes that a protocol has edited', () => {
      const search = begin(definition, TOWN);
      search.adopt({ ...search.best.solution, ...withRoute([0, 2, 6, 0], 1, 3, 4) });
      expect(search.current.score).to.be.closeTo(3.5 + 2.7 - 0.8 * 6, 1e-9);
    });

    it('checks a solution again that has changed since', () => {
      const [search, plan] = [begin(definition, TOWN), Object.freeze(structuredClone(SOUND))];
      search.adopt(plan);
      plan.unserved[0].push(1);
      expect(() => search.adopt(plan)).to.throw('both served and unserved');
    });

    it('takes exactly the tampered plans that the checker accepts', () => {
      const seen = { taken: 0, refused: 0 };
      const property = fc.property(anyInstance, fc.nat(), (instance, seed) => {
        const [search, random] = [begin(definition, instance, seed), new Random(seed)];
        for (let attempt = 0; attempt < 6; attempt++) {
          const before = search.current;
          const plan = { ...structuredClone(before.solution), profit: undefined };
          tamper(plan, random, 2 * instance.requests.length);
          if (isSound(instance, plan, definition !== lnsSearch)) {
            search.adopt(plan);
            search.step();
            expectSoundPlan(instance, modelOf(instance), search.current);
            seen.taken++;
          } else {
            expect(() => search.adopt(plan)).to.throw('is not valid');
            expect(search.current).to.deep.equal(before);
            seen.refused++;
          }
        }
      });
      fc.assert(property, { ...SEEDED, numRuns: Number(process.env.PROPERTY_RUNS ?? 80) });
      expect(Math.min(seen.taken, seen.refused)).to.be.above(100);
    });
  });
}
