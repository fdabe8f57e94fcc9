// From saving an edit to its verdict: a regression with nothing in the cache. These are timings too.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { median } from '../../../host/base/median.ts';
import { packagePath } from '../../../host/base/paths.ts';
import { inScratchFolder } from '../../../host/toolchain/native-tool.ts';
import { costOf } from '../stopwatch.ts';
import { TURNS } from './growth.ts';

/** Each starting core, the design of its kind, and an edit that makes it wrong. */
const KINDS = [
  { core: 'my_table', design: 'chain', bug: ['finish > limit', 'finish >= limit'] },
  { core: 'my_list', design: 'live', bug: ['finish > due', 'finish >= due'] },
] as const;

export interface EditTimings {
  core: string;
  design: string;
  seconds: Record<'ours' | 'passing' | 'failing', number>;
}

async function coldRegression(
  verilog: string,
  argsIn: (folder: string) => string[],
  status = 0,
): Promise<number> {
  const turns: number[] = [];
  while (turns.length < TURNS)
    await inScratchFolder({ 'core.v': verilog }, async (folder) => {
      const env = { EDF_CACHE_DIR: join(folder, 'cache') };
      turns.push(costOf(['regress', '--seed', 1, ...argsIn(folder)], { env, status }).seconds);
    });
  return median(turns);
}

export async function measureEdits(): Promise<EditTimings[]> {
  const timings: EditTimings[] = [];
  for (const { core, design, bug } of KINDS) {
    const text = readFileSync(packagePath('examples', 'cores', `${core}.v`), 'utf8');
    const own = (folder: string): string[] => ['--core', join(folder, 'core.v')];
    const kept = (folder: string): string[] => [
      '--vcd',
      join(folder, 'bug.vcd'),
      '--save',
      join(folder, 'bug.json'),
    ];
    const seconds = {
      ours: await coldRegression('', () => ['--design', design]),
      passing: await coldRegression(text, own),
      failing: await coldRegression(
        text.replace(bug[0], bug[1]),
        (folder) => [...own(folder), ...kept(folder)],
        1,
      ),
    };
    timings.push({ core, design, seconds });
  }
  return timings;
}
