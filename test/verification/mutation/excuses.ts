// Mutants that pass every check and are not proven equivalent. Any other such mutant fails the run.

export interface Excuse {
  /** Each is a piece of a mutant's description, or its id. It is looked up only for one that no check has caught. */
  mutants: string[];
  reason: string;
}

export const EXCUSES: Excuse[] = [
  {
    reason:
      'It sets `behind` while the timers are being sorted, from one that is no earlier than the winner.',
    mutants: ['inv at $logic_not A[0] (timers_busy[0]) in edf_dispatcher.v: .on_o(on)'],
  },
  {
    reason: 'After a request, the timers that have come due meanwhile are seen one cycle later.',
    mutants: ['const0 at $logic_not A[0] (answered[0]) in edf_dispatcher.v: .step_i(step)'],
  },
  {
    reason:
      'Only `state` is reset or stopped. The start of a run sets the other registers before any is used.',
    mutants: [
      '(sequencer.dispatched[0]) in edf_release_sequencer.v: if («rst_i ||',
      '(sequencer.phase[0]) in edf_release_sequencer.v: if («refused») state <= LOG_FAULT',
    ],
  },
  {
    reason: 'FIND_SUCCESSOR then writes the flags too, and the next state writes them anew.',
    mutants: ['const1 at $eq A[1] (sequencer.state[1]) in edf_release_sequencer.v: || («state == FOLLOWER»'],
  },
  {
    reason: 'It changes `row` only past the last of four rows, where nothing is written.',
    mutants: ['5b37b2fc'],
  },
  {
    reason: 'It changes `phase` on the way to ADVANCE, which sets it anew before it is read.',
    mutants: [
      'const0 at $mux Y[1] in edf_release_sequencer.v: if («phase == PLAN») state <= SET_STEP',
      'ad891352',
    ],
  },
  {
    reason:
      'The host makes only single jobs follow another. Such a row reads this flag once, before the faulty write.',
    mutants: [
      'edf_release_sequencer.v: assign open_o = state == MOVE_RELEASE || (state == MOVE_DEADLINE && has_successor) || («state == FOLLOWER»',
      'edf_release_sequencer.v: assign blocked_o = preparing ? follows_i && row != FIRST_ROW : «state == MOVE_RELEASE»',
    ],
  },
  {
    reason:
      'A refresh replays some matches below the root too, with the same winners. That only takes longer.',
    mutants: ['const1 at $mux A[2] (0) in edf_tournament.v: wire [INDEX_BITS:0] start'],
  },
  {
    reason: "The transmitter's timer runs freely, so ending a bit at another count only shifts its phase.",
    mutants: ['in edf_uart_tx.v: bit_ends <= «timer == 0»'],
  },
  {
    reason: 'The counter goes through its values in another order, and ends after as many steps.',
    mutants: [
      'cnot0 at $dff D[1] (receiver.uart.timer[1])',
      'cnot1 at $dff Q[1] (transmitter.uart.index[1])',
      'cnot1 at $mux Y[1] in edf_uart_tx.v: if («rst_i») {tx_o, in_data, at_stop, index}',
    ],
  },
  {
    reason: 'Outside a burst, `words_sent` is 0 from a request until its reply has been handed over.',
    mutants: ['const1 at $mux S[0] (burst[0]) in edf_bridge.v: wire [7:0] word ='],
  },
  {
    reason: 'A byte that begins during the reset ends by itself, and is no sync mark.',
    mutants: ['const0 at $logic_not A[0] (rst_i[0]) in edf_uart_rx.v: receiving <='],
  },
  {
    reason: '`in_checksum` rises during the body, where `in_body` comes first wherever it is read.',
    mutants: ['const1 at $eq Y[0] in edf_frame_rx.v: in_checksum <= in_body ? «bytes =='],
  },
  {
    reason: 'No command takes 64 cycles at this size.',
    mutants: [
      'const0 at $mux A[7] (port.registers.cycles[7])',
      'const0 at $add A[6] (port.registers.cycles[6])',
    ],
  },
  {
    reason: 'A `clear` then leaves one group. Its last task is not listed, so the next pass drops it.',
    mutants: ['cnot0 at $mux B[0] (0) in edf_compact_directory.v: if («clear_i»)'],
  },
  {
    reason: 'The bit is wrong in every second cycle, and `compact` reads it once, in one of the others.',
    mutants: ['inv at $mux Y[6] in edf_ticker.v: if («take_i») taken_o'],
  },
  {
    reason: 'It acts only on a count of 16 or more, and twelve slots take no such count.',
    mutants: ['7ffcd743'],
  },
  {
    reason: 'It changes which timer a node names only while none below it is armed, when that is not used.',
    mutants: ['99b53e01'],
  },
  {
    reason: 'The link of the last task in a group is fetched at most, and then dropped.',
    mutants: ['cnot1 at $dff Q[3] (core.link[3])'],
  },
  {
    reason:
      'It shows ids 12 and 13, whose words are never written. The simulated RAM starts as zeros, as on an FPGA.',
    mutants: ['inv at $lt B[1] (0) in edf_list_port.v: wire id_exists ='],
  },
  {
    reason: 'The bit stands for 8, and six slots take no such count.',
    mutants: [
      'const0 at $mux Y[3] in edf_table_port.v: if («rst_i») {count_fits,',
      'const0 at $mux B[3] (deadline[3]) in edf_table_port.v: else if («to_count',
      'const0 at $add A[3] (listed[3])',
    ],
  },
  {
    reason:
      '`flushing` holds `running_i` already, a cycle earlier. They differ only in a reset, which lasts longer.',
    mutants: ['const1 at $logic_and A[0] (busy[0]) in edf_selection_compare.v: last_o <='],
  },
];
