import type { Observable } from 'rxjs';
import type { Instance } from '../instance.js';
import { modelOf } from '../search/routing/model.js';
import type { PlatformEvent } from '../../../platform/index.js';
import { withPlace } from '../../../platform/support/thrown.js';
import { levelReportIn, splitScore } from '../../lab/solve/progress.js';
import type { SolveResult } from '../solve/result.js';
import { MessageLogger } from '../../lab/report/message-log.js';
import { Page } from '../../lab/report/page.js';
import { routeMap, timeline } from './route-figures.js';
import { convergence, talkMatrix } from '../../lab/report/society-figures.js';
import { tableOf } from '../../lab/report/table.js';

const FAILURES_ON_TOP = 3;

/** Watches one run of `solve`, and then writes it up as a page that needs no network. */
export class RunReport {
  private readonly logger = new MessageLogger();
  private readonly curves = new Map<string, [number, number][]>();

  constructor(private readonly instance: Instance) {}

  /** Give this to `solve` as its `observe`. */
  readonly observe = (events: Observable<PlatformEvent>): void => {
    const { unservedPenalty } = modelOf(this.instance);
    events.subscribe((event) => {
      if (event.type === 'started') this.logger.indexOf(event.agent);
      if (event.type === 'message') this.logger.add(event.round, event.message);
      const report = levelReportIn(event);
      if (!report || event.type !== 'report') return;
      const { profit, missing } = splitScore(report.score, unservedPenalty);
      const curve = this.curves.get(event.agent) ?? [];
      if (missing > 0 || (profit === curve.at(-1)?.[1] && report.progress < 1)) return;
      curve.push([report.evaluations, profit]);
      this.curves.set(event.agent, curve);
    });
  };

  toHtml({ solution, verdict, agents }: SolveResult): string {
    const { instance } = this;
    const { run, parts, unserved, profit, distance } = solution;
    const served = `${instance.requests.length - unserved.length} of ${instance.requests.length} requests served`;
    const remarks = [
      !solution.feasible && 'Not feasible: all must be served.',
      run.interrupted && 'Interrupted.',
      !run.repeatable && 'Not repeatable.',
    ];
    const how = `${run.algorithm} under ${run.protocol}, ${agents.length} agents, seed ${run.seed}, ${run.evaluations.toLocaleString('en')} evaluations.`;
    const page = new Page(
      instance.name,
      [
        `Profit ${profit.toFixed(2)}, distance ${distance.toFixed(2)}, ${served}.`,
        how,
        ...remarks.filter(Boolean),
      ].join(' '),
      [
        ...run.failures
          .slice(0, FAILURES_ON_TOP)
          .map(({ agent, reason, place }) => withPlace(`${agent} failed: ${reason}`, place)),
        ...(run.warnings ?? []),
      ],
    );

    page.section('Routes and search');
    page.figure(routeMap(instance, verdict));
    page.figure(convergence(this.curves));

    page.section('Vehicles');
    const ends = verdict.routes.flatMap(({ stops }) => [stops[0].time, stops[stops.length - 1].time]);
    const day: [number, number] = [
      10 * Math.floor(Math.min(...ends) / 10),
      10 * Math.ceil(Math.max(...ends) / 10),
    ];
    verdict.routes.forEach((route, index) => page.figure(timeline(instance, route, index, day)));

    page.section('Messages');
    page.figure(talkMatrix(this.logger));
    page.sequence(this.logger.log);

    page.section('Accounts');
    const amounts = Object.entries({
      'Passenger fares': parts.passengerFares,
      'Parcel fares': parts.parcelFares,
      'Driving cost': -parts.drivingCost,
      'Detour discounts': -parts.detourDiscounts,
      Profit: profit,
    });
    page.table(
      tableOf('profit', 'The parts of the profit.', amounts, [
        { key: 'part', title: 'Part', value: ([part]) => part },
        { key: 'amount', title: 'Amount', digits: 2, value: ([, amount]) => amount },
      ]),
    );
    const losses = [
      ...unserved.map(({ id, reason }) => [`request ${id}`, reason]),
      ...run.failures.map(({ agent, reason }) => [`agent ${agent}`, reason]),
    ];
    if (losses.length > 0) {
      page.table(
        tableOf('losses', 'Unserved requests and failed agents.', losses, [
          { key: 'who', title: 'Who', value: ([who]) => who },
          { key: 'reason', title: 'Why', value: ([, reason]) => reason },
        ]),
      );
    }
    return page.toHtml();
  }
}
