import { DESIGNS, type Design } from '../../firmware-protocol/registers.ts';
import type { Sources } from '../../host/toolchain/sources.ts';
import { yosysDataFiles } from '../../host/toolchain/yosys.ts';
import type { Fault, Proof } from './prover.ts';

type Probes = NonNullable<Proof['probes']>;

const fault = (breaks: string, file: string, from: string, to: string): Fault => ({ breaks, file, from, to });
const forEach = (slots: number, probes: (slot: number) => Probes): Probes =>
  Array.from({ length: slots }, (_, slot) => probes(slot)).flat();

function tableProof(
  design: 'chain' | 'selection',
  slots: number,
  timeBits: number,
  depth: number,
  faults: Fault[],
): Proof {
  const probes = forEach(slots, (slot) => [
    [`held_deadlines[${slot}]`, timeBits, `g.core.deadlines.words[${slot}]`],
    [`held_work[${slot}]`, timeBits - 1, `g.core.work.words[${slot}]`],
    [`held_flags[${slot}]`, 1, `g.core.flags.words[${slot}]`],
  ]);
  const parameters = { CHAIN: Number(design === 'chain'), SLOTS: slots, TIME_BITS: timeBits };
  return {
    name: `${design}, ${slots} slots of ${timeBits} bits`,
    harness: 'table_proof',
    parameters,
    depth,
    probes,
    faults,
  };
}

function liveProof(slots: number, timeBits: number, faults: Fault[]): Proof {
  const phases =
    'clearing entering leaving suspending resuming advancing passing inserting judging removing charging move_finish';
  const probes: Probes = [
    ...phases.split(' ').map((name): Probes[number] => [name, 1, `core.${name}`]),
    ['now', timeBits + 1, 'core.now'],
    ['total_n', timeBits, 'core.work_n'],
    ['late_flags', slots + 1, 'core.row.late'],
    ...forEach(slots, (slot) => {
      const cell = `core.row.g_cell[${slot}].slot`;
      return [
        [`valid[${slot}]`, 1, `${cell}.valid_o`],
        [`suspended[${slot}]`, 1, `${cell}.suspended_o`],
        [`ids[${slot}]`, Math.ceil(Math.log2(slots)), `${cell}.id_o`],
        [`deadlines_n[${slot}]`, timeBits + 1, `${cell}.deadline_n_o`],
        [`finishes[${slot}]`, timeBits + 1, `${cell}.finish_o`],
        [`work[${slot}]`, timeBits, `core.work.words[${slot}]`],
      ];
    }),
  ];
  return {
    name: `live, ${slots} slots of ${timeBits} bits`,
    harness: 'live_proof',
    parameters: { SLOTS: slots, TIME_BITS: timeBits },
    depth: 6,
    probes,
    faults,
  };
}

function busProof(design: Design, latest: number, depth: number, planted: Fault): Proof {
  return {
    name: `the bus of ${design}`,
    harness: 'bus_proof',
    parameters: { DESIGN: DESIGNS[design].code, LATEST: latest },
    depth,
    faults: [planted],
  };
}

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

const NEVER_ANSWERS_ARRAYS = fault(
  'the bus always answers',
  'edf_registers.v',
  '(request_i && third_cycle)',
  '(we_i && third_cycle)',
);

export const PROOFS: Proof[] = [
  tableProof('chain', 4, 4, 10, [
    fault('sorted', 'edf_compare_load.v', 'a_i > ~b_n_i', 'a_i >= ~b_n_i'),
    fault('none lost or doubled', 'edf_chain_cell.v', 'from_left ? left_id_i : bus_id_i', 'bus_id_i'),
    fault('late flags', 'edf_chain_cell.v', 'sum[TOP] || earlier_work[TOP]', 'sum[TOP]'),
    fault('cycle bound', 'edf_chain.v', '(start_i || feeding);', '(start_i || feeding || busy_o);'),
  ]),
  tableProof('selection', 4, 4, 16, [
    fault('sorted', 'edf_selection_compare.v', '{!active_i, due_i ^ SIGN, id_i}', '{!active_i, due_i, id_i}'),
    fault('none lost or doubled', 'edf_selection_loop.v', '!finished && !stalled;', '!finished;'),
    fault(
      'late flags',
      'edf_selection_check.v',
      'overflowed || finish[TOP] || already_due',
      'finish[TOP] || already_due',
    ),
    fault('cycle bound', 'edf_selection.v', 'busy_o && !last_leaves', 'busy_o'),
  ]),
  liveProof(3, 4, [
    fault('sorted', 'edf_pick_later.v', 'a_after_b < 0', 'a_after_b > 0'),
    fault(
      'none lost or doubled',
      'edf_live.v',
      'key_exists && !key_found && !outside',
      'key_exists && !outside',
    ),
    fault('late flags', 'edf_live_row.v', 'finish[0] + deadline_n[0]', "finish[0] + deadline_n[0] + 1'b1"),
    fault('cycle bounds', 'edf_live.v', '|| remove || passing;', '|| remove || passing || charging;'),
    fault('a refused admit changes nothing', 'edf_live.v', 'judging || passing) addend', 'passing) addend'),
  ]),
  busProof('selection', 3, 8, NEVER_ANSWERS_ARRAYS),
  busProof('chain', 3, 8, NEVER_ANSWERS_ARRAYS),
  busProof(
    'live',
    14,
    22,
    fault(
      'ticks never starve the bus',
      'edf_live_wb.v',
      'rst_i || take_ticks || (bus_has_turn && !engaged)',
      "1'b0",
    ),
  ),
  {
    name: 'the iCE40 forms, 17 bits wide',
    harness: 'ice40_proof',
    parameters: { WIDTH: 17 },
    depth: 2,
    prepare: withBothForms,
    faults: [
      fault('equal to the portable form', 'edf_compare_or_ice40.v', '.TABLE(I0 | I3)', '.TABLE(I0 & I3)'),
    ],
  },
];
