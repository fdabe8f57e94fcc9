import { type Fault, faultsIn } from './proof.ts';

export const SHARED_FAULTS: Fault[] = faultsIn({
  'edf_registers.v': [
    ['answers_only_when_asked', 'ack && request_i', 'ack'],
    ['answers_in_time', 'request_i && third_cycle', 'we_i && third_cycle'],
    ['quiet_after_reset', 'first_cycle = !rst_i && ', 'first_cycle = '],
    ['pending_register', 'write_pending && request_i', 'write_pending'],
    ['enable_register', 'write_enabled && request_i', 'write_enabled'],
    ['cycles_register', 'rst_i || command_i', 'rst_i'],
    ['irq_follows_its_causes', '(pending & enabled) != 0', 'pending != 0'],
    ['drops_leave_a_trace', 'dropped | reasons', 'reasons'],
    ['reads_the_order', "{1'b0, position} < listed", "{1'b0, position} <= listed"],
    ['reads_the_register', 'word[4:0] = enabled', 'word[4:0] = pending'],
  ],
});

export const TABLE_PORT_FAULTS: Fault[] = faultsIn({
  'edf_table_port.v': [
    ['entries_written_once', 'to_work && taken', 'to_work && !was_too_busy && !was_too_wide'],
    ['entries_written_whole', 'at_packed && CAN_PACK ?', 'at_work ?'],
    ['now_register', 'to_now && taken', 'to_now && !was_too_busy'],
    ['count_register', 'to_count && taken', 'to_count && !was_too_busy'],
    ['commands_start_once', 'starts = at_command && ', 'starts = '],
    ['causes_of_a_run', 'finished && !feasible', '!feasible'],
    ['outcome_tells_of_drops', 'was_too_busy || (start_o && stale_busy)', 'was_too_busy'],
    ['asks_table_at_rest', 'to_now && taken', 'to_now && request_i'],
    ['asks_start_after_an_idle_cycle', 'write && !busy_i && starts', 'write && starts'],
    ['asks_id_below_slots', 'id_exists && (at_work || at_packed)', '(at_work || at_packed)'],
    ['asks_count_within_slots', 'starts && count_fits', 'starts'],
  ],
  'edf_table_gaps.v': [
    ['gaps_are_real', "{1'b0, id} < entries_i", "{1'b0, id} <= entries_i"],
    ['gaps_are_noticed', '!(same_entry ? work_i : entry_dropped)', '!(work_i || entry_dropped)'],
  ],
});

export const LIVE_PORT_FAULTS: Fault[] = faultsIn({
  'edf_live_wb.v': [['reads_the_register', '.task_i(adr_i[ID_BITS-1:0])', '.task_i(position)']],
  'edf_list_port.v': [
    ['answers_in_time', 'rst_i || take_ticks || (bus_has_turn && !engaged)', "1'b0"],
    ['deadline_register', 'write_deadline && request_i', 'write_deadline'],
    ['amount_register', 'dat_i[31:TOP] != 0', 'dat_i[TOP]'],
    ['prescale_register', 'at_prescale && !too_wide', 'at_prescale'],
    ['drops_leave_a_trace', '.writable_i(at_command', '.writable_i(adr_i[11] || at_command'],
    ['commands_start_once', 'command = write && ', 'command = request_i && we_i && '],
    ['commands_arrive_whole', 'wide_id[15:ID_BITS] != 0', 'wide_id[ID_BITS]'],
    ['ticks_arrive_in_time', '(bus_has_turn && !engaged);', 'bus_has_turn;'],
    ['asks_ticks_taken_in_time', '(bus_has_turn && !engaged);', 'bus_has_turn;'],
    ['access_waits_for_the_core', 'idle && !engaged && ', 'idle && '],
    ['asks_start_when_idle', '!start_o && !busy_i && !was_busy', '!busy_i && !was_busy'],
    ['asks_operands_at_rest', 'if (idle) begin', 'if (!start_o) begin'],
    ['asks_deadline_ahead', 'write_deadline && request_i', 'write_deadline || command'],
  ],
  'edf_ticker.v': [['no_tick_is_lost', '(take_i ? NONE : waiting) + ', 'take_i ? NONE : waiting + ']],
  'edf_list_status.v': [['causes_of_a_change', 'feasible_o && !feasible_i', '!feasible_i']],
});

export const COMPACT_PORT_FAULTS: Fault[] = faultsIn({
  'edf_list_port.v': [
    ['asks_start_when_ready', '!was_busy && ready_i;', '!was_busy;'],
    ['asks_operands_at_rest', 'if (idle) begin', 'if (!start_o) begin'],
    ['ticks_arrive_in_time', '(bus_has_turn && !engaged);', 'bus_has_turn;'],
    ['reads_the_register', 'low_bits < FASTEST_TICK', 'low_bits <= FASTEST_TICK'],
  ],
  'edf_registers.v': [
    ['reads_the_order', 'first_cycle || (request_i && second_cycle && !looking_i)', 'first_cycle'],
  ],
});
