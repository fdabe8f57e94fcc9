// The dispatcher, its queues and its two counters.
import type { Sources } from '../../../host/toolchain/sources.ts';
import { edited, faultsIn, idBits, type Probe, type Proof, portsOf, wiresOf, wordsOf } from './proof.ts';

const [SLOTS, TIME_BITS] = [2, 5];
const ID_BITS = idBits(SLOTS);

const CORE = 'form.dispatcher.core';
const ones = (names: string): Record<string, number> =>
  Object.fromEntries(names.split(' ').map((name) => [name, 1]));

const CORE_PROBES: Probe[] = [
  ...wiresOf(CORE, {
    clock: TIME_BITS,
    stamp: TIME_BITS,
    result: TIME_BITS,
    timer_time: TIME_BITS,
    operand: TIME_BITS - 2,
    share: TIME_BITS - 2,
    asked_id: ID_BITS,
    timer_id: ID_BITS,
    asked_action: 4,
    asked_call: 4,
    report: 3,
    tree: 3,
    part: 2,
    ...ones(
      'asked asked_keeps_phase asked_reclaims asked_overrun processors acknowledges answered operand_fits',
    ),
    ...ones('set_time set_rank set_ticket for_line may_climb climb sorting timers_busy due timer_of_period'),
    ...ones('lanes isolates metered borrowed executes writes reduces span_bit no_share'),
  }),
  ...portsOf(CORE, 'o', { id: ID_BITS, ...ones('on off resting') }),
  ...portsOf(CORE, 'i', ones('list_busy needs_deadline')),
  ...wiresOf(`${CORE}.sequencer`, {
    state: 6,
    lane: 2,
    running: ID_BITS,
    ...ones('wiping period_timer alarm may_be_late was_charged fills was_ready was_in_line slept'),
    ...ones('creates changes backs renews'),
  }),
  ...wiresOf(`${CORE}.sequencer.in_hand`, {
    flags: 13,
    kept: 8,
    ...ones('existed was_watched has_notice has_room'),
  }),
  ...wiresOf(`${CORE}.times`, { sum: TIME_BITS, coming_target: 5, target: 4, adds: 1 }),
  ...wiresOf(`${CORE}.divider`, { bits: TIME_BITS - 1, rounds_left: 5, owed: 1 }),
  ['register', 4, `${CORE}.port.register`],
  ['its_action', 4, `${CORE}.sequencer.action`],
  ['its_passes', 1, `${CORE}.sequencer.passes`],
  ['some_task_runs', 1, `${CORE}.sequencer.runs`],
  ['overran_on_the_meter', 1, `${CORE}.overran`],
  ['meter_holds', 1, `${CORE}.meter.holds`],
  ['its_now', TIME_BITS, `${CORE}.now`],
  ...wordsOf('records', `${CORE}.sequencer.in_hand.records`, SLOTS, 24),
  ...wordsOf('words', `${CORE}.times.file`, 8 * SLOTS, TIME_BITS),
];

const EITHER_FORM = {
  harness: 'dispatcher_proof',
  helpers: ['any_queues', 'queue_rules'],
  assumes: 'form.dispatcher.rules',
  depth: 4,
  searchesFromAnywhere: true,
  reliesOn: 'queue',
};

const LEAN: Proof = {
  ...EITHER_FORM,
  name: `the dispatcher, lean, ${SLOTS} slots of ${TIME_BITS} bits`,
  parameters: { SLOTS, TIME_BITS, LEAN: 1 },
  probes: CORE_PROBES,
  goals: ['a_request_is_carried_out'],
  faults: faultsIn({
    'edf_dispatch_sequencer.v': [
      ['no_release_is_late', '(timed ? lane : OUT)', '(watched ? lane : OUT)'],
      ['no_budget_is_exceeded', 'charged || sleeps ? ARMED', 'sleeps ? ARMED'],
      ['no_budget_is_cut_short', 'moves_alarm <= was_charged ||', 'moves_alarm <='],
      ['listed_while_ready', 'LEAN != 0 && ready ? READY', 'LEAN != 0 && in_line ? READY'],
      ['in_line_while_it_wants_spare_time', 'in_line ? SPARE : OUT', 'OUT'],
      ['takes_a_ticket_as_it_comes', 'in_line && (passes || !was_in_line)', 'in_line'],
      ['charges_what_was_said', 'is_request && action == action_i', 'is_request'],
      ['state_stands_for_the_task', 'keeps_phase ? CUT_PART', 'keeps_phase ? SHARE_KEEP'],
      ['asks_to_wait_its_turn', '(state == TIMER_PERIOD && may_climb_i) ||', 'state == TIMER_PERIOD ||'],
      ['asks_time_to_stop_at_each', 'wiping && !(&id_o)', "1'b0"],
      ['asks_trees_in_order', 'has_result && state == SET_RANK', 'has_result && state == FINISH'],
      ['asks_one_task_at_a_time', '!writes_i && !sorting_i', '!writes_i'],
      ['asks_to_climb_after_a_change', ' || (sleeps && changes)', ''],
    ],
    'edf_dispatch_arithmetic.v': [
      ['no_release_is_early', 'timed_i ? ENDS', 'timed_i ? DUE'],
      ['no_deadline_or_sleep_is_passed', 'watched_i ? DUE', 'watched_i ? ENDS'],
      ['no_deadline_or_sleep_is_early', '{OPERAND, NONE} :', '{NONE, NONE} :'],
      ['asks_times_ahead', '{PLUS, OPERAND, ENDS}', '{MINUS, OPERAND, ENDS}'],
    ],
    'edf_dispatch_rules.v': [
      ['reports_misses_and_overruns', '`EDF_NOTICE_MISS', '`EDF_NOTICE_OVERRUN'],
      ['no_notice_is_lost', 'to_notify && !waits && has_room_i', 'to_notify && at_work && has_room_i'],
    ],
    'edf_dispatch_clock.v': [
      ['follows_the_clock', 'if (!hold_i) stamp_o', 'stamp_o'],
      ['asks_limit_within_half_a_turn', 'stamp_o <= clock_o;', "stamp_o <= clock_o - 1'b1;"],
    ],
  }),
};

const WITH_A_LIST: Proof = {
  ...EITHER_FORM,
  name: `the dispatcher, with a list, ${SLOTS} slots of ${TIME_BITS} bits`,
  parameters: { SLOTS, TIME_BITS, LEAN: 0 },
  probes: [
    ...CORE_PROBES,
    ['list_epoch', 2, 'form.dispatcher.list.epoch'],
    ['list_state', 4, 'form.dispatcher.list.state'],
  ],
  faults: faultsIn({
    'edf_dispatch_list.v': [
      ['listed_while_ready', 'leave_i ? TERMINATE', 'leave_i ? READ_NEXT'],
      ['the_list_can_hold_it', 'epoch != epoch_i ? SET_LEAP : DEADLINE', 'DEADLINE'],
    ],
    'edf_dispatcher.v': [['asks_access_held', '.yield_i(bus_waits)', ".yield_i(1'b0)"]],
  }),
};

const TICKET_BITS = 3;

/** With tickets so short that they wrap. */
export const withTicketBits = (sources: Sources, bits: number): Sources =>
  edited(sources, { file: 'edf_dispatch_queues.v', from: ': 20;', to: `: ${bits};` });

const queuesOf = (slots: number): Proof => ({
  name: `the dispatcher's queues, ${slots} slots of ${TIME_BITS} bits`,
  harness: 'queues_proof',
  helpers: ['queue_rules'],
  parameters: { SLOTS: slots, TIME_BITS, TICKET_BITS },
  assumes: '*.rules',
  depth: idBits(slots) + 9,
  prepare: async (sources) => withTicketBits(sources, TICKET_BITS),
  probes: [
    ...wordsOf('times', 'queues.times', 2 * slots, TIME_BITS),
    ...wordsOf('ranks', 'queues.ranks', 4 * slots, TICKET_BITS),
    ...wordsOf('nodes', 'queues.trees.nodes', 8 * slots, idBits(slots) + 2),
    ...wiresOf('queues', { any: 1, asked_tree: 3, ticket: TICKET_BITS }),
    ...wiresOf('queues.trees', { reading: idBits(slots) + 1, reads: 1, polls: 1 }),
  ],
  faults: [],
});

const QUEUES: Proof = {
  ...queuesOf(SLOTS),
  goals: ['a_tie_is_broken'],
  faults: faultsIn({
    'edf_dispatch_queues.v': [
      ['gives_nothing_early', 'any && !overdue[TIME_BITS-1]', 'any'],
      ['gives_what_was_set', 'any && !overdue', '!overdue'],
      ['gives_the_first', 'until_i - time_o', 'until_i + ~time_o'],
      [
        'timers_come_in_turn',
        'rank                = asked_rank;',
        'rank = of_tasks ? asked_rank : ~asked_rank;',
      ],
      ['tasks_come_in_turn', '(of_tasks && !ticket[TICKET_BITS-1])', "1'b0"],
    ],
    'edf_dispatch_trees.v': [
      ['each_node_names_its_winner', ': recording >> 1;', ': recording;'],
      ['gives_a_climb_its_time', 'may_climb_o = !reads &&', 'may_climb_o ='],
      ['climbs_end', '&& reading >> 1 != ROOT', '&& reading != ROOT'],
    ],
  }),
};

const USAGE: Proof = {
  name: "the dispatcher's count of used cycles, 2 slots of 16 bits",
  harness: 'usage_proof',
  parameters: { WORD_BITS: 4 },
  depth: 7,
  probes: [
    ...wordsOf('words', 'usage.counts', 8, 4),
    ...wiresOf('usage', {
      ran: 4,
      owed: 4,
      addend: 4,
      phase: 3,
      ...ones('counted said owes owner picked at clears took_ran'),
    }),
  ],
  goals: ['a_count_is_read'],
  faults: faultsIn({
    'edf_dispatch_usage.v': [
      ['goes_in_rounds', 'behind_o = said || owes', 'behind_o = said'],
      ['counts_every_cycle', 'owed <= more', 'owed <= ran'],
      ['reads_a_whole_half', "3'd3 : 3'd1", "3'd3 : 3'd2"],
    ],
  }),
};

const METER: Proof = {
  name: `the dispatcher's meter, 2 slots of ${TIME_BITS} bits`,
  harness: 'meter_proof',
  parameters: { TIME_BITS },
  depth: 8,
  probes: [
    ...wordsOf('words', 'times.file', 16, TIME_BITS),
    ...wordsOf('high_bits', 'times.g_wide_part.high_bits', 2, 24 - TIME_BITS),
    ...wiresOf('meter', { part: 24, left: TIME_BITS - 1, used_a_unit: 1 }),
  ],
  goals: ['a_budget_is_used_up'],
  faults: faultsIn({
    'edf_dispatch_meter.v': [
      ['exhausts_on_the_very_cycle', "{23'b0, counts_o}", "{23'b0, counts_o && !swaps_part}"],
    ],
  }),
};

export const DISPATCHER_PROOFS: Proof[] = [
  LEAN,
  WITH_A_LIST,
  QUEUES,
  { ...queuesOf(4), slow: true },
  METER,
  USAGE,
];
