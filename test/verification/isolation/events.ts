// How long the dispatcher's events take under isolation, by a stopwatch that is put into its exported Verilog.
import { DISPATCHER } from '../../../firmware-protocol/dispatcher.ts';
import type { Exported } from '../../../host/operations/export.ts';
import type { WishbonePort } from '../../../scripts/rigs/wishbone.ts';

/** As in host/designs/timing.ts. A long event is one that judges a share or sets an alarm. */
const KINDS = ['quick', 'plain', 'event', 'long'] as const;
export type EventCycles = Record<(typeof KINDS)[number], number>;

// From taking an event until it can take the next. One in which the list's time is moved on is left out.
const STOPWATCH = `
  reg [11:0] took = 0, most_quick = 0, most_plain = 0, most_event = 0, most_long = 0;
  reg [2:0] list_waits = 0;
  reg is_long = 0, is_queued = 0, is_request = 0, is_input = 0;
  wire is_free = resting_o && !timers_busy;
  wire begins_a_period = target == 5'h15;  // it writes ENDS
  wire [11:0] cycles = took + 12'd1;
  always @(posedge clk_i) begin
    took       <= is_free || !isolates ? 12'd0 : cycles;
    list_waits <= is_free ? 3'd0 : list_waits + {2'd0, needs_deadline_i && !list_waits[2]};
    is_long    <= !is_free && (is_long || load_share || (climb && tree == 3'd0));
    is_queued  <= !is_free && (is_queued || enter_o || leave_o || (climb && tree[2]) || begins_a_period);
    is_request <= !is_free && (is_request || answered);
    is_input   <= !is_free && (is_input || (answered && asked_of_input));
    if (is_free && !list_waits[2]) begin
      if (is_long) most_long <= cycles > most_long ? cycles : most_long;
      else if (is_queued || (is_request && !is_input)) most_event <= cycles > most_event ? cycles : most_event;
      else if (is_input) most_quick <= cycles > most_quick ? cycles : most_quick;
      else most_plain <= cycles > most_plain ? cycles : most_plain;
    end
  end
  assign stopwatch = operand[0] ? {most_long, most_event} : {most_plain, most_quick};
endmodule`;

/** A read of TICK then shows the stopwatch. */
export function withStopwatch(exported: Exported): Exported {
  const core = (exported.contents['edf_dispatch_core.v'] as string)
    .replace('wire [23:0] tick_clocks;', 'wire [23:0] tick_clocks, stopwatch;')
    .replace('.tick_clocks_i(tick_clocks)', '.tick_clocks_i(stopwatch)')
    .replace(/^endmodule/m, STOPWATCH);
  return { ...exported, contents: { ...exported.contents, 'edf_dispatch_core.v': core } };
}

export function longestEvents(port: WishbonePort): EventCycles {
  const figures = [0, 1].flatMap((data) => {
    const [, word = 0] = port.play([
      { address: DISPATCHER.operand.address, data },
      { address: DISPATCHER.tick.address },
    ]);
    return [word & 0xfff, word >> 12];
  });
  return Object.fromEntries(KINDS.map((kind, at) => [kind, figures[at]])) as EventCycles;
}
