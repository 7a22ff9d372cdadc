import type { Observable } from 'rxjs';
import type { Figure } from '../../../agents/problem.js';
import { seal } from '../../../platform/acl/content.js';
import type { PlatformEvent } from '../../../platform/index.js';
import { reasonOf } from '../../../platform/support/errors.js';
import { valueSource } from '../../files/source.js';
import type { NamedInstance, ProblemHandle } from '../solve/problem-handle.js';
import type { ProblemResult } from '../solve/solve.js';
import { SocietyReport } from './society-report.js';
import { tableOf } from './table.js';
import { capitalised } from './words.js';

const VIOLATIONS_ON_TOP = 3;

/** Watches one run of any problem, and then writes it up as a page that needs no network. */
export class ProblemReport {
  private readonly society = new SocietyReport();

  constructor(
    private readonly problem: ProblemHandle,
    private readonly subject: NamedInstance,
  ) {}

  readonly observe = (events: Observable<PlatformEvent>): void => this.society.observe(events);

  toHtml({ solution: file, judgement, agents }: ProblemResult): string {
    const { problem, subject, society } = this;
    const { objective, better } = problem.plugin;
    const { value, violations, measures, feasible } = judgement;
    const alerts = violations.slice(0, VIOLATIONS_ON_TOP).map((violation) => `Not feasible: ${violation}`);
    const page = society.page(
      subject.name,
      `${capitalised(objective)} ${value}.`,
      file.run,
      agents.length,
      alerts,
    );

    page.section('Solution and search');
    const { solution } = problem.solutionFrom(valueSource(file, 'the solution'), subject.instance);
    for (const figure of feasible ? this.figuresOf(solution) : []) page.figure(figure, true);
    page.figure(society.convergence(objective, (score) => (better === 'more' ? score : -score)));
    page.table(
      tableOf('figures', "The judge's figures.", Object.entries({ [objective]: value, ...measures }), [
        { key: 'name', title: 'Figure', value: ([name]) => name },
        { key: 'value', title: 'Value', digits: 2, value: ([, figure]) => figure },
      ]),
    );
    society.addMessages(page);
    return page.toHtml();
  }

  private figuresOf(solution: unknown): readonly Figure[] {
    const { plugin, label } = this.problem;
    try {
      const figures = seal(plugin.figures?.(this.subject.instance, solution) ?? [], 'figures');
      if (
        figures.every(
          ({ caption, height, option }) =>
            typeof caption === 'string' && height > 0 && typeof option === 'object',
        )
      )
        return figures;
      throw new Error('each needs a caption, a height and an option');
    } catch (error) {
      throw new Error(`${label}: its figures cannot be drawn: ${reasonOf(error)}`, { cause: error });
    }
  }
}
