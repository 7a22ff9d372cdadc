import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { distanceBetween } from '../green-sarp/measures.js';
import type { Instance, Place, Solution } from 'sac-ma';

/** VROOM counts in whole numbers. Travel times are rounded up, so that its routes hold under the true ones. */
const SCALE = 10_000;

interface VroomOutput {
  routes: { steps: { type: string; id?: number }[] }[];
}

/** A pickup-and-delivery instance with parcels only, in VROOM's input format. Ids are our node numbers. */
function vroomInput(instance: Instance): object {
  const { depot, requests, fleet } = instance;
  const places = [depot, ...requests.map(({ pickup }) => pickup), ...requests.map(({ dropoff }) => dropoff)];
  const windowOf = ({ window }: Place): number[] => window.map((time) => Math.round(Number(time) * SCALE));
  const step = (id: number): object => ({
    id,
    location_index: id,
    service: places[id].service * SCALE,
    time_windows: [windowOf(places[id])],
  });
  return {
    vehicles: Array.from({ length: fleet.vehicles }, (_, id) => ({
      id,
      start_index: 0,
      end_index: 0,
      capacity: [fleet.capacity],
      time_window: windowOf(depot),
    })),
    shipments: requests.map(({ load }, index) => ({
      amount: [load],
      pickup: step(index + 1),
      delivery: step(index + 1 + requests.length),
    })),
    matrices: {
      car: {
        durations: places.map((from) =>
          places.map((to) => Math.ceil(distanceBetween(instance, from, to) * SCALE)),
        ),
      },
    },
  };
}

/** Runs a VROOM binary at its deepest search on two threads. It needs no routing server, given a matrix. */
export async function runVroom(
  binary: string,
  instance: Instance,
): Promise<{ solution: Solution; seconds: number }> {
  const folder = await mkdtemp(join(tmpdir(), 'sac-ma-vroom-'));
  try {
    const input = join(folder, 'input.json');
    await writeFile(input, JSON.stringify(vroomInput(instance)));
    const began = performance.now();
    const { stdout } = await promisify(execFile)(binary, ['-x', '5', '-t', '2', '-i', input]);
    const seconds = (performance.now() - began) / 1000;
    const routes = (JSON.parse(stdout) as VroomOutput).routes.map(({ steps }) => ({
      nodes: steps.map(({ id = 0 }) => id),
    }));
    return { solution: { routes }, seconds };
  } finally {
    await rm(folder, { recursive: true });
  }
}
