import { inScratchFolder, runChecked } from '../../host/toolchain/native-tool.ts';

export type Verdict = 'equivalent' | 'different' | 'undecided';

/** Runs a script that ends in `pdr` on a miter. ABC comes with Debian's Yosys. */
export async function askAbc(files: Record<string, string | Buffer>, script: string): Promise<Verdict> {
  const log = await inScratchFolder(files, (cwd) => runChecked('yosys-abc', ['-c', script], { cwd }));
  if (/Property proved/.test(log)) return 'equivalent';
  if (/was asserted in frame/.test(log)) return 'different';
  if (/Property UNDECIDED/.test(log)) return 'undecided';
  throw new Error(`ABC gave no verdict:\n${log}`);
}
