import { join, resolve } from 'node:path';
import { streamOutput } from '../../base/output-file.ts';
import type { BringupResult } from '../../operations/bringup.ts';
import { defineCommand, EXIT } from '../command.ts';
import { BUILD_OPTIONS, FLASH_OPTIONS, flag, text, wholeNumber } from '../options.ts';
import { flashRequest } from '../requests.ts';
import { factLines, notify, table } from '../terminal.ts';

function exitCodeOf({ passed, interrupted, designs }: BringupResult): number {
  if (designs.some(({ status }) => status === 'disagrees')) return EXIT.mismatch;
  if (interrupted) return EXIT.interrupted;
  if (designs.every(({ status }) => status === 'does not fit')) return EXIT.badInput;
  return passed ? EXIT.done : EXIT.failure;
}

export const bringupCommand = defineCommand({
  usage: 'bringup',
  summary: 'Build, flash and test each design that fits a board, and write one report',
  options: (parser) =>
    parser
      .options({
        ...BUILD_OPTIONS,
        ...FLASH_OPTIONS,
        design: { ...BUILD_OPTIONS.design, describe: 'Only this scheduler [default: each that fits]' },
        soc: flag('Only the system on a chip; --no-soc leaves it out [default: last, where it is set up]'),
        out: text('Folder for the report and the builds [default: build/bringup]'),
        simulate: flag('Let each packed bitstream stand in for the board'),
        cases: wholeNumber('cases', 'Cases for each design [default: as in regress; 200 with --simulate]'),
      })
      .conflicts('simulate', Object.keys(FLASH_OPTIONS))
      .example('$0 bringup --board icebreaker', 'The first thing to run on a new board')
      .example('$0 bringup --board icestick --simulate', 'Without the board'),

  async run(args, work) {
    const { bringup, planBringup } = await import('../../operations/bringup.ts');
    const { bringupReport, describeOutcome, describeTarget, describeVerdict } = await import(
      '../../report/bringup.ts'
    );
    const { simulate, cases, out: folder = join('build', 'bringup') } = args;
    const plan = await planBringup({ ...flashRequest(args), folder, simulate, cases });
    const report = resolve(folder, 'report.txt');
    const result = await streamOutput(report, async (write) => {
      const done = await bringup(plan, work);
      write(bringupReport(done));
      return done;
    });

    for (const { design, status, failure } of result.designs) {
      if (failure && status !== 'does not fit')
        notify('error', 'red', [`${design}: ${failure.message}`, failure.advice].filter(Boolean).join('\n'));
    }
    const rows = result.designs.map((trial) => [
      trial.design,
      trial.build?.slots ?? '-',
      trial.build?.clockMHz ?? '-',
      trial.regression?.cases ?? trial.threads?.decisions ?? '-',
      describeOutcome(trial),
    ]);
    const facts = factLines([
      ['Target', describeTarget(result)],
      ['Result', describeVerdict(result)],
      ['Report', report],
    ]);
    return {
      json: { ...result, report },
      lines: [...table(['design', 'slots', 'MHz', 'cases', 'result'], rows), '', ...facts],
      exitCode: exitCodeOf(result),
    };
  },
});
