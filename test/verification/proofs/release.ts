// The rules between the release unit's parts, and its log.
import { edited, faultsIn, type Proof } from './proof.ts';

/** The log holds two events, so that it fills within a short run. */
const SHORT_LOG = { file: 'edf_release.v', from: 'edf_event_log log', to: 'edf_event_log #(1) log' };

export const RELEASE_PROOFS: Proof[] = [
  {
    name: 'the release unit on a board, 2 slots of 8 bits',
    harness: 'release_proof',
    parameters: { SLOTS: 2, TIME_BITS: 8 },
    prepare: async (sources) => edited(sources, SHORT_LOG),
    goals: ['a_job_enters', 'a_run_is_stopped', 'the_log_fills'],
    faults: faultsIn({
      'edf_release.v': [
        ['asks_start_when_stopped', 'control && !running_o && asked_rows', 'control && asked_rows'],
        ['asks_some_rows', ' && asked_rows != 0', ''],
        ['asks_setup_at_rest', 'if (control && !running_o)', 'if (control)'],
        ['asks_no_load_in_a_run', 'write_i && !running_o', 'write_i'],
        ['asks_no_stray_ack', '.ack_i(scheduler_ack_i)', '.ack_i(scheduler_ack_i || read_i)'],
        ['asks_pops_apart', '.pop_i(read_i && at_log)', '.pop_i(at_log)'],
      ],
      'edf_release_sequencer.v': [
        ['table_shows_the_row', 'resting <= proceed || start_i', 'resting <= start_i'],
        ['timers_show_the_row', ' || (uses_timers && timers_busy_i)', ''],
        ['asks_one_thing_at_a_time', ' || (uses_timers && timers_busy_i)', ''],
        ['never_abandons_an_access', 'stop_i && (resting || !uses_bus)', 'stop_i'],
        ['asks_access_held', '= uses_bus && !resting;', '= uses_bus;'],
      ],
      'edf_event_writer.v': [['asks_no_push_when_full', 'write_i && !full_i', 'write_i']],
    }),
  },
  {
    name: 'the event log, 4 events deep',
    harness: 'log_proof',
    parameters: { ADDRESS_BITS: 2 },
    assumes: 'log',
    goals: ['the_log_fills', 'the_log_drains'],
    faults: faultsIn({
      'edf_event_log.v': [
        // An event is then read at the edge that writes it.
        ['events_come_out_in_order', 'empty <= head == tail ||', 'empty <= (head == tail && !push_i) ||'],
        ['full_when_full', '{!head[ADDRESS_BITS], ', '{head[ADDRESS_BITS], '],
        ['empty_reads_zero', "empty ? {WIDTH{1'b0}} : stored", 'stored'],
      ],
    }),
  },
];
