import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { runChecked } from '../../host/toolchain/native-tool.ts';
import { runPage } from '../../scripts/manual/page.ts';
import { install } from '../../scripts/rigs/installs.ts';
import { scratchFolder } from '../support/edf.ts';
import { needs } from '../support/terminal.ts';

const fingerprint = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => `${name} ${statSync(join(folder, name)).mtimeMs}`);

test.each(['tarball', 'git-url'])(
  'installed from a %s, it works from any folder with Node alone',
  async (kind) => {
    needs('git', 'npm');
    const project = await install(kind, scratchFolder());
    const installed = join(project, 'node_modules', 'edf-hil');
    const before = fingerprint(installed);

    const cwd = join(scratchFolder(), 'work here');
    mkdirSync(cwd);
    const edf = async (...args) => {
      const command = [
        'PATH=',
        process.execPath,
        join(project, 'node_modules', '.bin', 'edf'),
        ...args,
        '--json',
      ];
      return JSON.parse(await runChecked('env', command, { cwd }));
    };
    await edf('init');
    expect(await edf('schedule', join('examples', 'jobs.csv'))).toMatchObject({
      next: 'attitude',
      agrees: true,
    });
    expect(await edf('regress', '--hdl', 'hdl', '--cases', '50')).toMatchObject({ cases: 50, mismatches: 0 });
    expect(await edf('run', join('examples', 'tasks.csv'), '--html', 'run.html')).toMatchObject({
      agrees: true,
    });
    expect(await edf('build', '--board', 'icestick', '--design', 'selection')).toMatchObject({ slots: 32 });
    expect(await edf('export', '--out', 'rtl')).toMatchObject({ core: 'edf_chain' });
    expect((await edf('export', '--dispatcher', '--out', 'rtl')).files.join()).toContain('edf_driver.c');

    expect(await edf('check', join('examples', 'tasks.csv'))).toMatchObject({ verdict: 'unschedulable' });
    expect(await edf('cycles')).toMatchObject({ agrees: true });
    expect((await edf('boards')).boards.length).toBeGreaterThan(10);
    expect((await edf('doctor')).findings.length).toBeGreaterThan(0);
    expect(await edf('flash', '--board', 'icestick', '--dry-run')).toMatchObject({ board: 'icestick' });

    // These two need what `edf setup soc` has installed, and with no PATH that is Zig.
    const threads = ['kernel', join('examples', 'kernel', 'tasks.csv'), '--until', '1ms'];
    expect(await edf(...threads)).toMatchObject({ agrees: true, compiler: expect.stringContaining('Zig') });
    expect((await edf('exec', join('examples', 'threads.c'), '--until', '1ms')).output).toBe(
      '0 ms: sensor\n',
    );

    const program =
      "import { connect } from 'edf-hil'; const b = await connect(); console.log(b.info.design); await b.close();";
    expect(await runChecked(process.execPath, ['--input-type=module', '-e', program], { cwd: project })).toBe(
      'chain\n',
    );

    // A core of the user's own, through the steps of the workflow file.
    await runChecked('npx', ['--no', '--', 'edf', 'init', '--starter', 'table'], { cwd: project });
    const { env, jobs } = load(readFileSync(join(installed, 'examples', 'cores', 'edf.yml'), 'utf8'));
    for (const { run } of jobs.test.steps.filter((step) => step.run?.includes('edf')))
      await runChecked('env', [`CORE=${env.CORE}`, 'sh', '-c', run], { cwd: project });
    const kept = jobs.test.steps.at(-1).with.path.trim().split('\n');
    expect(kept.filter((name) => !existsSync(join(project, name)))).toEqual(['edf-failure-*.json']);

    // `npm run manual` does this for every page.
    const page = readFileSync(join(installed, 'docs', 'designs.md'), 'utf8');
    const results = await runPage(page, { place: kind, cwd: project });
    expect(results).not.toEqual([]);
    expect(results.filter(({ outcome }) => outcome !== 'passed')).toEqual([]);
    expect(fingerprint(installed)).toEqual(before);
  },
);
