// What release 0.1.0 stored and offered. That release wrote the fixtures; they must never change.
import { copyFileSync, cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import { check, experiment, readInstance, readSolution } from 'sac-ma';
import { readTrace } from 'sac-ma/platform';
import { cli, fixture, inProject, scratch, start, startNode } from './support/files.js';
import { smallSample } from './support/results.js';

const released = (name) => fixture(`released/${name}`);
const stored = (name) => JSON.parse(readFileSync(released(name), 'utf8'));
const RUN = 'experiment/runs/978c7a1010f9e0c20248bdc147b1021d.json';

describe('the files of release 0.1.0', () => {
  it('an instance opens with every value', async () => {
    const instance = await readInstance(released('instance.json'));
    expect(instance).to.deep.equal(stored('instance.json'));
    expect(instance).to.include({ format: 'green-sarp/1', name: 'Göta älv', earthRadius: 6370 });
  });

  it('a solution opens, and is worth what it states', async () => {
    const instance = await readInstance(released('instance.json'));
    const solution = await readSolution(released('solution.json'), instance);
    expect(solution).to.deep.include({
      format: 'green-sarp-solution/1',
      profit: 17.5,
      routes: [{ nodes: [0, 1, 4, 2, -1, 5, 0], times: [6, 10, 17, 19, 21, 29, 33] }],
    });
    const { parts, distance } = stored('solution.json');
    const verdict = check(instance, solution);
    expect(verdict).to.deep.include({ valid: true, profit: 17.5, parts, distance, unserved: [3] });
    expect(verdict.routes[0].stops.map(({ fuel }) => fuel)).to.deep.equal([11, 8.5, 4.75, 4.75, 3.5, 8.5, 6]);
  });

  it('a plan runs with every setting', async () => {
    const out = scratch('released-plan');
    const { analysis, ...counts } = await experiment(released('plan.json'), {
      out,
      threads: 1,
      ...smallSample,
    });
    expect(counts).to.include({ total: 4, done: 4, failed: 0 });
    expect(analysis).to.deep.include({ name: 'Released plan', rivals: ['fanout=1', 'fanout=2'] });
    expect(analysis.summaries.map(({ instance }) => instance)).to.deep.equal([
      'river',
      'river',
      'drawn',
      'drawn',
    ]);
    expect(analysis.summaries[0].reference).to.equal(40);

    const runs = readdirSync(join(out, 'runs'))
      .filter((name) => /^[0-9a-f]+\.json$/.test(name))
      .map((name) => JSON.parse(readFileSync(join(out, 'runs', name), 'utf8')));
    const run = runs.find((each) => each.instance.name === 'river' && each.options.parameters.fanout === 1);
    const { options, solution } = stored(RUN);
    expect(run.options).to.deep.include(options);
    expect(run.solution.run.fleet).to.deep.equal(solution.run.fleet);
  });

  it('a stored run is analysed with its figures and options, and stays as it was', async () => {
    const folder = scratch('released-run');
    cpSync(released('experiment'), join(folder, 'experiment'), { recursive: true });
    const { code, stderr } = await cli('analyse', join(folder, 'experiment'));
    expect(code, stderr).to.equal(0);
    const rows = parse(readFileSync(join(folder, 'experiment/runs.csv')), { columns: true, bom: true });
    expect(rows).to.have.length(1);
    expect(rows[0]).to.include({
      instance: 'river',
      instance_hash: stored(RUN).instance.hash,
      seed: '7',
      version: '0.1.0',
      status: 'feasible',
      profit: '23.5',
      distance: '16',
      unserved: '0',
      refuels: '2',
      evaluations: '300',
      cpu_seconds: '0.007982',
      wall_seconds: '0.007899351000000025',
      messages: '35',
      cooperation_messages: '6',
      failed_agents: '0',
      factor_protocol: 'gossip',
      factor_fanout: '1',
      factor_cooling: '0.7',
      factor_odds: '{"swap":2}',
      factor_loss: '0.1',
      factor_partitions: '[{"agents":["sima-1"],"from":2,"until":4}]',
    });
    expect(readFileSync(join(folder, RUN))).to.deep.equal(readFileSync(released(RUN)));
  });

  it('a trace opens with every field of every event', async () => {
    const [header, ...lines] = readFileSync(released('trace.jsonl'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const events = [];
    for await (const event of readTrace(released('trace.jsonl'))) events.push(event);
    expect(header).to.deep.equal({ format: 'sac-ma-trace/1' });
    expect(events).to.have.length(13);
    expect(events).to.deep.equal(
      lines.map(({ type, round, ...rest }) => ({
        type,
        round,
        ...(type === 'message' ? { message: rest } : rest),
      })),
    );
  });
});

describe('the interface of release 0.1.0', () => {
  it('a typed program that uses every export compiles and runs', async () => {
    const project = scratch('released-program');
    mkdirSync(join(project, 'node_modules'), { recursive: true });
    symlinkSync(inProject(''), join(project, 'node_modules/sac-ma'));
    for (const name of ['@types', 'rxjs', 'winston'])
      symlinkSync(inProject(`node_modules/${name}`), join(project, 'node_modules', name));
    copyFileSync(released('program.ts'), join(project, 'program.mts'));

    const strictly = '--strict --skipLibCheck --module nodenext --target es2023 --types node program.mts';
    const compiled = await startNode(
      [inProject('node_modules/typescript/bin/tsc'), ...strictly.split(' ')],
      project,
    ).ended;
    expect(compiled.code, compiled.stdout).to.equal(0);
    const { code, stdout, stderr } = await start(process.execPath, ['program.mjs'], {
      cwd: project,
      timeout: 90_000,
    }).ended;
    expect(code, stderr).to.equal(0);
    expect(stdout).to.equal('messages\nruns\nsocieties\nsolving\nexperiments\nnetworks\n');
  });

  it('every command still takes its operands and flags', async () => {
    // The names of the values may change, but not whether there is one, or many.
    const shape = (usage) => usage.replace(/([<[])[^>\]]*?(\.\.\.)?([>\]])/g, '$1$2$3');
    for (const [command, { operands, flags }] of Object.entries(stored('commands.json'))) {
      const { stdout } = await cli(command, '--help');
      const usage = stdout.split('\n')[0].replace(' [options]', '');
      expect(shape(usage)).to.equal(shape(`Usage: sac-ma ${command} ${operands}`.trim()));
      const offered = stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+( [<[]\S+)?/gm);
      expect(offered.map(shape), command).to.include.members(flags.map(shape));
    }
  });
});
