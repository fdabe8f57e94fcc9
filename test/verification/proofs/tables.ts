// The cores of `selection` and `chain`.
import { type Fault, faultsIn, idBits, type Probe, type Proof, probesOfEach } from './proof.ts';

interface TableProof {
  design: 'chain' | 'selection';
  slots: number;
  timeBits: number;
  depth: number;
  /** Where the core keeps a position's id and late flag. */
  result(position: number, idBits: number): Probe[];
  faults: Fault[];
}

function tableProof({ design, slots, timeBits, depth, result, faults }: TableProof): Proof {
  return {
    name: `${design}, ${slots} slots of ${timeBits} bits`,
    harness: 'table_proof',
    parameters: { CHAIN: Number(design === 'chain'), SLOTS: slots, TIME_BITS: timeBits },
    assumes: 'g.core.rules',
    depth,
    probes: probesOfEach(slots, (slot) => [
      [`held_deadlines[${slot}]`, timeBits, `g.core.deadlines.words[${slot}]`],
      [`held_work[${slot}]`, timeBits - 1, `g.core.work.words[${slot}]`],
      [`held_flags[${slot}]`, 1, `g.core.flags.words[${slot}]`],
      ...result(slot, idBits(slots)),
    ]),
    goals: ['a_full_table_is_sorted'],
    faults,
  };
}

const CHAIN = tableProof({
  design: 'chain',
  slots: 4,
  timeBits: 4,
  depth: 7,
  result: (position, bits) => [
    [`results[${position}][${bits - 1}:0]`, bits, `g.core.g_cell[${position}].slot.id_o`],
    [`results[${position}][${bits}]`, 1, `g.core.g_cell[${position}].slot.late_o`],
  ],
  faults: faultsIn({
    'edf_chain.v': [
      ['sorted', "(deadline + now_n_i + 1'b1) ^ SIGN", "deadline + now_n_i + 1'b1"],
      ['feasibility', 'late == 0', 'late[SLOTS-2:0] == 0'],
      ['next_is_first', '= id[0]', '= id[1]'],
      ['position_port', '.index_i(position_i)', '.index_i(~position_i)'],
      ['cycle_bound', '(start_i || feeding);', '(start_i || feeding || busy_o);'],
      ['holds_what_was_written', '.write_i(write_deadline_i)', '.write_i(write_work_i)'],
      ['empty_after_reset', 'clear = rst_i || start_i', 'clear = start_i'],
    ],
    'edf_chain_cell.v': [
      ['none_lost_or_doubled', 'from_left ? left_id_i : bus_id_i', 'bus_id_i'],
      ['late_flags', 'sum[TOP] || earlier_work[TOP]', 'sum[TOP]'],
    ],
    'edf_compare_load.v': [['ties_in_row_order', 'a_i > ~b_n_i', 'a_i >= ~b_n_i']],
  }),
});

/** Six slots is the least at which a pass is long enough to go through the queue RAM. */
const SELECTION: TableProof = {
  design: 'selection',
  slots: 6,
  timeBits: 2,
  depth: 25,
  result: (position, bits) => [[`results[${position}]`, bits + 1, `g.core.check.order.words[${position}]`]],
  faults: faultsIn({
    'edf_selection.v': [
      ['cycle_bound', 'busy_o && !last_leaves', 'busy_o'],
      ['holds_what_was_written', '.write_i(write_deadline_i)', '.write_i(write_work_i)'],
      ['empty_after_reset', '.clear_i(rst_i || start_i)', '.clear_i(start_i)'],
    ],
    'edf_selection_loop.v': [
      // Nothing is ever put into the queue RAM.
      ['none_lost_or_doubled', '.write_i(loser_i)', ".write_i(1'b0)"],
    ],
    'edf_selection_compare.v': [
      ['sorted', 'due_i ^ SIGN, id_i}', 'due_i, id_i}'],
      ['ties_in_row_order', '.a_i(candidate)', '.a_i(candidate & ~1)'],
    ],
    'edf_selection_check.v': [
      ['late_flags', 'overflowed || finish[TOP] || already_due', 'finish[TOP] || already_due'],
      ['feasibility', 'feasible_o && !late', '!late'],
      ['next_is_first', 'listed_o == 0', 'listed_o <= 1'],
      ['position_port', '.read_address_i(position_i)', '.read_address_i(position_i >> 1)'],
    ],
  }),
};

export const TABLE_PROOFS: Proof[] = [
  CHAIN,
  tableProof(SELECTION),
  { ...tableProof({ ...SELECTION, timeBits: 3, faults: [] }), slow: true },
];
