// The core of `live`.
import { faultsIn, idBits, type Proof, probesOfEach } from './proof.ts';

const SLOTS = 3;
const TIME_BITS = 4;

export const LIVE_PROOF: Proof = {
  name: `live, ${SLOTS} slots of ${TIME_BITS} bits`,
  harness: 'live_proof',
  parameters: { SLOTS, TIME_BITS },
  assumes: 'core',
  depth: 6,
  probes: [
    ['now', TIME_BITS + 1, 'core.now'],
    ['total', TIME_BITS, 'core.total'],
    ['late', SLOTS + 1, 'core.row.late'],
    ...probesOfEach(SLOTS, (slot) => {
      const cell = `core.row.g_cell[${slot}].slot`;
      return [
        [`valid[${slot}]`, 1, `${cell}.valid_o`],
        [`suspended[${slot}]`, 1, `${cell}.suspended_o`],
        [`ids[${slot}]`, idBits(SLOTS), `${cell}.id_o`],
        [`deadlines_n[${slot}]`, TIME_BITS + 1, `${cell}.deadline_n_o`],
        [`finishes[${slot}]`, TIME_BITS + 1, `${cell}.finish_o`],
        [`work[${slot}]`, TIME_BITS, `core.work.words[${slot}]`],
        [`kept_deadlines[${slot}]`, TIME_BITS, `core.deadlines.words[${slot}]`],
      ];
    }),
  ],
  goals: ['a_full_list_refuses', 'an_admit_is_undone', 'a_task_overruns', 'time_stops'],
  faults: faultsIn({
    'edf_pick_later.v': [
      ['sorted', 'a_after_b < 0', 'a_after_b > 0'],
      ['ties_in_entry_order', 'a_after_b < 0', 'a_after_b <= 0'],
    ],
    'edf_live_row.v': [
      ['late_flags', 'finish[0] + deadline_n[0]', "finish[0] + deadline_n[0] + 1'b1"],
      ['feasibility', 'late == 0', 'late[SLOTS-2:0] == 0'],
      ['next_is_first_ready', ' & ~suspended[SLOTS-1:0]', ''],
      ['position_port', '{suspended[i], late[i], id[i]}', '{late[i], suspended[i], id[i]}'],
      ['sums_of_work', 'finish[SLOTS-1] + addend_i', 'finish[SLOTS-1]'],
    ],
    'edf_live.v': [
      ['none_lost_or_doubled', 'key_exists && !key_found && !outside', 'key_exists && !outside'],
      ['inside_the_window', 'far_deadline || beyond_horizon', 'far_deadline'],
      ['deadline_ram', '.write_i(inserting), ', '.write_i(entering), '],
      ['task_port', '.read_address_i(task_i)', '.read_address_i(key)'],
      ['outcome_of_a_command', 'else if (removing && op_admit) outcome_o', 'else if (removing) outcome_o'],
      ['effect_on_each_task', '{task_overrun_o, work_left[TOP-1:0]}', "{1'b0, work_left[TOP-1:0]}"],
      ['effect_on_the_time', 'else if (passing) now', 'else if (runs) now'],
      ['overrun', 'overruns && !task_overrun_o', 'overruns'],
      ['refusal_changes_nothing', 'suspending && key_exists', 'suspending'],
      ['idle_changes_nothing', 'if (rst_i || start_i) overran_o', 'if (rst_i || !busy_o) overran_o'],
      ['cycle_bound', '|| remove || passing;', '|| remove || passing || charging;'],
      ['one_phase_at_a_time', 'charging    <= passing;', 'charging    <= pass;'],
    ],
  }),
};
