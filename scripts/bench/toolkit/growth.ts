// How time and memory grow with the job. These are timings, so nothing else should run beside them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder } from '../../../host/toolchain/native-tool.ts';
import { shown } from '../figures.ts';
import { type Cost, costOf } from '../stopwatch.ts';
import { flightTable, LARGE_SETS, largeTable } from '../task-sets.ts';

export const TURNS = 3;
/** A job that takes longer gets one turn. */
export const LONG_SECONDS = 8;

export interface Growth {
  what: string;
  usual: Cost;
  tenfold: Cost;
}

/** The turn of median time, after one that may have to compile. */
function warmCost(args: (string | number)[], warmUp = args): ReturnType<typeof costOf> {
  costOf(warmUp);
  const first = costOf(args);
  if (first.seconds > LONG_SECONDS) return first;
  const turns = [first, ...Array.from({ length: TURNS - 1 }, () => costOf(args))];
  return turns.sort((a, b) => a.seconds - b.seconds)[TURNS >> 1] as ReturnType<typeof costOf>;
}

export function measureGrowth(): Promise<Growth[]> {
  return inScratchFolder({}, async (folder) => {
    const fileOf = (table: string): string => {
      writeFileSync(join(folder, 'set.csv'), table);
      return join(folder, 'set.csv');
    };
    const run = (tasks: number, length: number): Cost => {
      const args = ['run', fileOf(flightTable(tasks)), '--until'];
      return warmCost([...args, `${length}s`], [...args, '1ms']);
    };
    const regress = (design: string, cases: number): Cost => {
      const args = ['regress', '--design', design, '--seed', 1, '--cases'];
      return warmCost([...args, cases], [...args, 1]);
    };
    const check = (set: (typeof LARGE_SETS)[number], flags: string[] = []): Growth => {
      const costAt = (tasks: number): ReturnType<typeof costOf> =>
        warmCost(['check', fileOf(largeTable(tasks, set)), ...flags]);
      const [usual, tenfold] = [costAt(1000), costAt(10_000)];
      const verdicts = [...new Set([usual, tenfold].map(({ json }) => json.verdict))].join(', then ');
      const sets = `1,000 and 10,000 tasks, utilisation ${set.load}, ${shown(set.decimals)} decimals`;
      return { what: `\`${['check', ...flags].join(' ')}\`, ${sets}: ${verdicts}`, usual, tenfold };
    };
    const usual = run(55, 1);
    return [
      { what: '`run`, 55 tasks, for 1 s and 10 s', usual, tenfold: run(55, 10) },
      { what: '`run` for 1 s, 55 and 550 tasks', usual, tenfold: run(550, 1) },
      ...['chain', 'compact'].map((design) => ({
        what: `\`regress\` of \`${design}\`, 1,000 and 10,000 cases`,
        usual: regress(design, 1000),
        tenfold: regress(design, 10_000),
      })),
      ...LARGE_SETS.map((set) => check(set)),
      ...LARGE_SETS.slice(0, 1).map((set) => check(set, ['--margins'])),
    ];
  });
}
