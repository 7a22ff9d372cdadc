import { expect } from 'chai';
import { check } from 'sac-ma';
import { timedRoutes } from '../../dist/scenarios/green-sarp/search/routing/search-solution.js';

/** Every request is in the plan once, and the checker accepts it at the same profit. Returns the verdict. */
export function expectSoundPlan(instance, model, { solution: plan, score }) {
  const n = instance.requests.length;
  const listed = [
    ...plan.routes.flat().filter((node) => node > 0),
    ...plan.unserved.flat().flatMap((request) => [request, request + n]),
  ];
  expect(listed.sort((a, b) => a - b)).to.deep.equal(Array.from({ length: 2 * n }, (_, index) => index + 1));

  const routes = timedRoutes(model, plan);
  const broken = (verdict) => verdict.violations.filter(({ kind }) => kind !== 'serve-all');
  const verdict = check(instance, { routes });
  expect(broken(verdict)).to.deep.equal([]);
  expect(verdict.profit).to.be.closeTo(plan.profit, 1e-6);
  expect(score).to.be.closeTo(plan.profit - model.unservedPenalty * verdict.unserved.length, 1e-6);

  // The checker's own scheduler works by another method, and must find the same best.
  const rescheduled = check(instance, { routes: routes.map(({ nodes }) => ({ nodes })) });
  expect(broken(rescheduled)).to.deep.equal([]);
  if (!model.ridesOverlap) expect(rescheduled.profit).to.be.closeTo(plan.profit, 1e-6);
  return verdict;
}
