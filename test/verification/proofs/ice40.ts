import type { Sources } from '../../../host/toolchain/sources.ts';
import { yosysDataFiles } from '../../../host/toolchain/yosys.ts';
import { faultsIn, type Proof } from './proof.ts';

/** Both forms at once, with Yosys's models of the primitives. A solver has no floating inputs to pull. */
async function withBothForms(sources: Sources): Promise<Sources> {
  const { 'cells_sim.v': models = '' } = await yosysDataFiles(['ice40/cells_sim.v']);
  const files = Object.entries(sources.files).map(([name, text]) => [
    name,
    /ice40|fixed_lut/.test(name) ? text.replace('`ifdef EDF_ICE40', '`ifndef EDF_ICE40') : text,
  ]);
  return {
    ...sources,
    files: {
      ...Object.fromEntries(files),
      'cells_sim.v': models.toString().replace(/\(\w+ === 1'bz\)/g, "1'b0"),
    },
  };
}

export const ICE40_PROOF: Proof = {
  name: 'the iCE40 forms, 17 bits wide',
  harness: 'ice40_proof',
  parameters: { WIDTH: 17 },
  depth: 2,
  prepare: withBothForms,
  faults: faultsIn({
    'edf_compare_load.v': [['compare_load_alike', 'a_i > ~b_n_i', 'a_i >= ~b_n_i']],
    'edf_pick_later.v': [['pick_later_alike', 'a_after_b < 0', 'a_after_b <= 0']],
    'edf_compare_or_ice40.v': [['compare_or_alike', '.TABLE(I0 | I3)', '.TABLE(I0 & I3)']],
  }),
};
