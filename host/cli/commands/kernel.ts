import { defineCommand } from '../command.ts';
import { SOC_OPTIONS, THREAD_FILE, THREAD_OPTIONS } from '../options.ts';
import { socRequest } from '../requests.ts';

export const kernelCommand = defineCommand({
  usage: 'kernel <file>',
  summary: 'Run periodic tasks as real threads on the system on a chip, and check each decision',
  options: (parser) =>
    parser
      .positional('file', THREAD_FILE)
      .options({ ...THREAD_OPTIONS, ...SOC_OPTIONS })
      .example('$0 kernel examples/kernel/tasks.csv --until 100ms --html run.html', 'After: edf setup soc')
      .example('$0 kernel tasks.csv --until 10s --port auto', 'After: edf flash --soc'),

  async prepare(args, work) {
    const { readThreads } = await import('../threads.ts');
    const { planKernel } = await import('../../operations/kernel/plan.ts');
    const { socTraits } = await import('../../operations/kernel/soc/processor.ts');
    const { chooseSocTarget, knownOf } = await import('../../operations/kernel/soc/target.ts');
    const threads = await readThreads(args, work);
    const target = await chooseSocTarget(socRequest(args), threads.set.tasks.length);
    const known = knownOf(target);
    return {
      threads,
      target,
      plan: known && planKernel(threads.set, socTraits(known, args.scheduler), threads, work),
    };
  },

  async run(args, work, { threads, target, plan }) {
    const { runThreads } = await import('../threads.ts');
    const { planKernel } = await import('../../operations/kernel/plan.ts');
    const { socProcessor } = await import('../../operations/kernel/soc/processor.ts');
    const { withSoc } = await import('../../operations/kernel/soc/target.ts');
    const { set } = threads;
    return withSoc(
      target,
      (soc) => {
        const processor = socProcessor(soc, args.scheduler);
        const planned = { set, processor, plan: plan ?? planKernel(set, processor, threads, work) };
        return runThreads(args, planned, { design: soc.info.design, lean: true }, work);
      },
      work,
    );
  },
});
