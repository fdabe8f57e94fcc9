import { InputError } from '../../base/errors.ts';
import { printable } from '../../base/text.ts';
import type { Progress } from '../../base/work.ts';
import { defineCommand, EXIT } from '../command.ts';
import { SCHEDULER_OPTIONS, SOC_OPTIONS, text } from '../options.ts';
import { socRequest } from '../requests.ts';
import { printAnswer } from '../standard-output.ts';
import { clearProgress, notify } from '../terminal.ts';

/** A program's text stays text, whatever bytes it writes. */
const shown = (text: string): string => text.replaceAll('\r', '').replace(/[^\n\t]+/g, printable);

function parseMacros(list: string): string[] {
  const macros = list.split(',');
  const bad = macros.find((macro) => !/^[A-Za-z_]\w*(=.*)?$/.test(macro));
  if (bad !== undefined) throw new Error(`--define takes NAME or NAME=VALUE, not "${bad}"`);
  return macros;
}

export const execCommand = defineCommand({
  usage: 'exec <file>',
  summary: 'Compile a C program with the kernel, run it on the system on a chip, and show its console',
  options: (parser) =>
    parser
      .positional('file', {
        type: 'string',
        demandOption: true,
        describe: 'C that includes kernel.h and board.h',
      })
      .options({
        ...SCHEDULER_OPTIONS,
        timers: { ...SCHEDULER_OPTIONS.timers, describe: 'Which software scheduler [default: per-task]' },
        define: {
          ...text('Macros for the program and the kernel, like DEBUG,EDF_SWITCH_CYCLES=500'),
          coerce: parseMacros,
        },
        ...SOC_OPTIONS,
        slots: { ...SOC_OPTIONS.slots, describe: 'Threads of the virtual board [default: 63]' },
      })
      .example('$0 exec examples/threads.c --until 100ms', 'After: edf setup soc')
      .example('$0 exec main.c --until 60s --port auto', 'After: edf flash --soc'),

  async prepare(args) {
    const { convert, parseQuantity, parseTimeOption } = await import('../../input/cells/quantity.ts');
    const { readBytes } = await import('../../input/file/text-file.ts');
    const { cyclesOfRun } = await import('../../operations/kernel/plan.ts');
    const { checkIsC } = await import('../../operations/kernel/soc/exec.ts');
    const { chooseSocTarget } = await import('../../operations/kernel/soc/target.ts');
    if (args.timers && args.scheduler !== 'software')
      throw new InputError('--timers needs --scheduler software');
    await readBytes(args.file);
    checkIsC(args.file);
    const until = parseQuantity(args.until, '--until');
    const seconds = until.unit
      ? parseTimeOption(args.until, '--until', 's')
      : convert({ ...until, unit: 'us' }, 's', '--until');
    cyclesOfRun(seconds);
    return { seconds, target: await chooseSocTarget(socRequest(args)) };
  },

  async run({ file, scheduler, timers, define, json }, work, { seconds, target }) {
    const { exec } = await import('../../operations/kernel/soc/exec.ts');
    const { withSoc } = await import('../../operations/kernel/soc/target.ts');
    const { describeOrigin } = await import('../../report/summaries.ts');
    let last = '';
    const onOutput = (text: string): void => {
      clearProgress();
      printAnswer(shown(text));
      last = text;
    };
    // A bar would write over the console's last line.
    const onProgress = (progress: Progress): void => void (last || work.onProgress?.(progress));
    const request = {
      file,
      seconds,
      scheduler,
      timers,
      macros: define,
      onOutput: json ? undefined : onOutput,
    };
    const result = await withSoc(target, (soc) => exec(soc, request, { ...work, onProgress }), work);

    if (last && !last.endsWith('\n')) printAnswer('\n');
    const { fault, ended, totalCycles } = result;
    const after = `${totalCycles} cycles, on ${describeOrigin(result)}`;
    if (fault) notify('error', 'red', `${file}: ${fault.message}\nThat was after ${after}.`);
    else
      notify(
        ended === 'halted' ? 'halted' : 'ran',
        'green',
        `${ended === 'halted' ? 'after' : 'for'} ${after}`,
      );
    const exitCode = fault ? EXIT.badInput : EXIT.done;
    if (json) return { json: result, lines: [], exitCode };
    process.exitCode = exitCode;
    return undefined;
  },
});
