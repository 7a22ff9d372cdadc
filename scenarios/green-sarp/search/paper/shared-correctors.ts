import { oncePer } from '../../once-per.js';
import type { Model } from '../routing/model.js';
import { ArrivalFinder } from './arrival-finder.js';
import { Corrector } from './corrector.js';
import type { StationChoice } from './station-choice.js';

/** Vehicles share correctors beyond this number, or sooner where these would hold more nodes together. */
const MOST_CORRECTORS = 16;
const MOST_NODES = 32_768;

type Workshop = { finder: ArrivalFinder; correctors: (Corrector | undefined)[] };
const workshopsOf = oncePer<Model, Partial<Record<StationChoice, Workshop>>>(() => ({}));

/**
 * No correction depends on those before, so the agents of a thread share their correctors. A vehicle keeps to one,
 * since its lists tend to begin alike.
 */
export function correctorOf(
  model: Model,
  stationChoice: StationChoice = 'least-detour',
  vehicle = 0,
): Corrector {
  const { finder, correctors } = (workshopsOf(model)[stationChoice] ??= {
    finder: new ArrivalFinder(model, stationChoice),
    correctors: [],
  });
  const count = Math.min(MOST_CORRECTORS, Math.ceil(MOST_NODES / model.nodes));
  return (correctors[vehicle % count] ??= new Corrector(model, stationChoice, finder));
}
