// RxJS operators that count rounds.
import { bufferTime, firstValueFrom, interval, lastValueFrom, take, tap } from 'rxjs';
import { Agent, Platform, roundScheduler } from 'sac-ma/platform';

class Sensor extends Agent {
  run(): Promise<number> {
    const send = (tick: number): unknown =>
      this.send({ performative: 'inform', receivers: ['monitor'], content: tick });
    return lastValueFrom(interval(2, roundScheduler(this)).pipe(take(4), tap(send)));
  }
}

class Monitor extends Agent {
  async run(): Promise<unknown[]> {
    const batch = await firstValueFrom(this.messages().pipe(bufferTime(10, roundScheduler(this))));
    return batch.map(({ content }) => content);
  }
}

const { results } = await new Platform()
  .spawn({ name: 'sensor', type: Sensor })
  .spawn({ name: 'monitor', type: Monitor })
  .run();
console.log(results.get('monitor'));
// Prints: [ 0, 1, 2, 3 ]
