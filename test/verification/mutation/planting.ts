// One simulation holds all the mutants of a part, and an extra input switches one on.
import { Simulation } from '../../../host/targets/simulator/simulation.ts';
import { compileSimulation, flatten } from '../../../host/targets/wasm-compiler.ts';
import { remembered } from '../../../host/toolchain/cache.ts';
import { outputBytes } from '../../../host/toolchain/wasm-tool.ts';
import { runYosys, type YosysJob } from '../../../host/toolchain/yosys.ts';
import type { Mutant } from './mutants.ts';
import type { Part } from './parts.ts';

export const PART_MODULE = 'part';
export const SELECTOR_BITS = 16;

/** The Yosys commands that make the part one flat module. */
function isolating({ design: { top }, instance, largeRam }: Part): string[] {
  if (instance === undefined)
    return ['flatten', `rename ${top} ${PART_MODULE}`, `hierarchy -top ${PART_MODULE}`];
  const ram = largeRam ? `c:${largeRam.split('.').at(-1)} t:*edf_ram* %i` : '';
  return [
    `setattr -set keep_hierarchy 1 ${top}/c:${instance} ${ram}`,
    'flatten',
    `design -copy-to aside -as ${PART_MODULE} ${top}/c:${instance} %M`,
    `design -copy-from aside ${PART_MODULE}`,
    `chtype -set ${PART_MODULE} ${top}/c:${instance}`,
    `hierarchy -top ${top}`,
  ];
}

/** The design in Yosys's own form. */
function elaborate(part: Part): Promise<string> {
  const script = [
    `hierarchy -top ${part.design.top}; proc; setattr -mod -unset keep_hierarchy`,
    ...isolating(part),
    // Logic that this size leaves unused goes first, so that no mutant is spent on it.
    'opt_expr; wreduce; opt_clean',
    'write_rtlil design.il',
  ];
  const job = { ...part.design, script };
  return remembered(job, async () => outputBytes(await runYosys(job), 'design.il').toString());
}

/** A job on that design. */
export async function jobOn(part: Part, top: string, script: string[]): Promise<YosysJob> {
  // A job has to read some Verilog.
  const sources = { files: { 'none.v': '', 'design.il': await elaborate(part) }, paths: {}, hash: 0 };
  return { sources, top, parameters: {}, script: ['read_rtlil design.il', ...script] };
}

export function planting(mutants: Mutant[]): string[] {
  return mutants.map(({ command, number }) => `${command} -ctrl mutant ${SELECTOR_BITS} ${number}`);
}

/** Gives, for a mutant's number, a function that powers on new hardware with it. */
export async function compileMutants(
  part: Part,
  mutants: Mutant[],
): Promise<(mutant: number) => () => Simulation> {
  const top = part.instance === undefined ? PART_MODULE : part.design.top;
  const design = await jobOn(part, top, [
    ...planting(mutants),
    ...(part.watched ?? []).map((wire) => `expose ${top}/w:${wire}`),
    'setattr -unset keep_hierarchy',
    ...flatten(top),
  ]);
  const module = await compileSimulation({ title: `the mutants of ${part.name}`, design }, {});
  if (!Simulation.canRun(module)) throw new Error('a mutant needs a cell that simulator/cells.ts lacks');
  return (mutant) => () => {
    const simulation = new Simulation(module);
    simulation.levels[simulation.placeOf('mutant')] = mutant;
    return simulation;
  };
}
