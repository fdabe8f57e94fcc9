// Whether two copies of hdl/ can ever be told apart at the ports of a module.
import type { Sources } from '../../host/toolchain/sources.ts';
import { outputBytes } from '../../host/toolchain/wasm-tool.ts';
import { type Parameters, runYosys } from '../../host/toolchain/yosys.ts';
import { askAbc, type Verdict } from './verdict.ts';

/** Registers that both copies have are found at once. Deeper induction finds states that only got other codes. */
const PROOF = 'miter ours.aig theirs.aig; &get; &scorr; &put; scorr -F 3; pdr -T 60';

async function graphOf(sources: Sources, top: string, parameters: Parameters): Promise<Buffer> {
  const script = [
    `hierarchy -check -top ${top}; proc; setattr -mod -unset keep_hierarchy; flatten; opt_clean`,
    'memory_collect; memory_map; techmap; setundef -undriven -zero -init; opt_clean -purge',
    'dffunmap; aigmap; write_aiger -zinit -symbols graph.aig',
  ];
  return outputBytes(await runYosys({ sources, top, parameters, script }), 'graph.aig');
}

/** In every cycle and under any inputs, from power-on with zeros in all registers and RAM. */
export async function compareCopies(
  ours: Sources,
  theirs: Sources,
  top: string,
  parameters: Parameters,
): Promise<Verdict> {
  const graphs = {
    'ours.aig': await graphOf(ours, top, parameters),
    'theirs.aig': await graphOf(theirs, top, parameters),
  };
  return askAbc(graphs, PROOF);
}
