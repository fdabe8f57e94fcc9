// Asks ABC whether a part's ports can ever tell a mutant from the original.
import { readFileSync } from 'node:fs';
import { packagePath } from '../../../host/base/paths.ts';
import { remembered } from '../../../host/toolchain/cache.ts';
import { outputBytes } from '../../../host/toolchain/wasm-tool.ts';
import { runYosys } from '../../../host/toolchain/yosys.ts';
import { askAbc, type Verdict } from '../verdict.ts';
import type { Mutant } from './mutants.ts';
import type { Part } from './parts.ts';
import { jobOn, PART_MODULE, planting, SELECTOR_BITS } from './planting.ts';

/** Most equivalent mutants yield to induction on equal registers. Only the thorough effort depends on the machine's speed. */
const EFFORTS = {
  quick: 'pdr -F 2',
  thorough: 'scorr -C 200; pdr -T 3',
};

export type Prover = (mutant: number, effort: keyof typeof EFFORTS) => Promise<Verdict>;

/** The part's miter, in BLIF. Its input `mutant` says what one of the two copies is. */
async function miterOf(part: Part, mutants: Mutant[]): Promise<string> {
  const cutOutRam = [`cd ${PART_MODULE}`, `rename ${part.largeRam} ram`, 'expose -evert -sep _ c:ram', 'cd'];
  const design = await jobOn(part, 'miter', [
    ...planting(mutants),
    ...(part.largeRam ? cutOutRam : []),
    'hierarchy -top miter; proc',
    'memory_collect; memory_map; setundef -undriven -zero; opt_clean -purge',
    'simplemap; techmap; opt_clean -purge; rename -hide; rename -enumerate; flatten; write_blif miter.blif',
  ]);
  const job = {
    ...design,
    defines: part.defines ?? [],
    files: { 'miter.v': readFileSync(packagePath('test', 'formal', part.miter), 'utf8') },
  };
  return remembered(job, async () => outputBytes(await runYosys(job), 'miter.blif').toString());
}

/** A reset clears no RAM and few registers. So each bit without an initial value starts at any level, alike in both copies. */
function fromAnyState(miter: string): string {
  const copies = new Map<string, number>();
  const latches = miter.replace(/^\.latch (\S+) (\S+) (.*) 2$/gm, (_, next, bit: string, clock) => {
    const first = `first:${bit.slice(bit.lastIndexOf('.') + 1)}`;
    copies.set(first, (copies.get(first) ?? 0) + 1);
    return `.latch ${next} held:${bit} ${clock} 0\n.names begun: held:${bit} ${first} ${bit}\n11- 1\n0-1 1`;
  });
  for (const [bit, count] of copies) if (count !== 2) throw new Error(`the miter has ${bit} ${count} times`);
  return latches
    .replace(/^\.inputs.*/m, (inputs) => [inputs, ...copies.keys()].join(' '))
    .replace(/^\.end/m, () => '.latch $true begun: 0\n.end');
}

function withMutant(miter: string, mutant: number): string {
  const constants = Array.from(
    { length: SELECTOR_BITS },
    (_, bit) => `.names mutant[${bit}]\n${(mutant >> bit) & 1 ? '1\n' : ''}`,
  );
  return miter
    .replace(/^\.inputs.*/m, (inputs) => inputs.replace(/ mutant\[\d+\]/g, ''))
    .replace(/^\.end/m, `${constants.join('')}.end`);
}

export async function proverFor(part: Part, mutants: Mutant[]): Promise<Prover> {
  const miter = fromAnyState(await miterOf(part, mutants));
  return async (mutant, effort) => {
    const script = `read_blif -n miter.blif; strash; zero; scleanup; lcorr; ${EFFORTS[effort]}`;
    return askAbc({ 'miter.blif': withMutant(miter, mutant) }, script);
  };
}
