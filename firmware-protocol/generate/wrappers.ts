// Verilog-2005 cannot take a module's name as a parameter, and an export holds one design alone. So
// each design needs a top of its own, and these are the texts of them all.
import { EVENT_INPUTS } from '../dispatcher.ts';
import { DESIGNS, type Design } from '../registers.ts';
import { GENERATED_NOTICE, macroName } from './catalogue.ts';

const ID_BITS = '  localparam ID_BITS = SLOTS > 1 ? $clog2(SLOTS) : 1;\n\n';

const EVENTS_PORT = `,\n    input  wire [ ${EVENT_INPUTS - 1}:0] event_i`;

function wrapper(
  name: string,
  what: string,
  port: string,
  wiring: string,
  morePorts = '',
  moreParameters = '',
): string {
  return `// ${GENERATED_NOTICE}
\`default_nettype none
\`include "edf_protocol.vh"

// ${what} as a Wishbone coprocessor. This is only wiring: the logic is in ${port}.
module edf_${name}_wb #(
    parameter SLOTS     = 32,
    parameter TIME_BITS = 16${moreParameters}
) (
    input  wire        clk_i,
    input  wire        rst_i,
    input  wire        cyc_i,
    input  wire        stb_i,
    input  wire        we_i,
    input  wire [11:0] adr_i,
    input  wire [31:0] dat_i,
    output wire [31:0] dat_o,
    output wire        ack_o,
    output wire        irq_o${morePorts}
);
${wiring}endmodule

\`default_nettype wire
`;
}

/** With `invertsIds`, the core's read port gives ids inverted, on `position_id_n_o`. */
function tableWrapper(design: Design, { invertsIds }: { invertsIds: boolean }): string {
  const id = invertsIds ? 'position_id_n' : 'position_id';
  const wiring = `  wire [TIME_BITS-1:0] deadline, now_n;
  wire [TIME_BITS-2:0] remaining;
  wire [ID_BITS:0] count, listed;
  wire [ID_BITS-1:0] id, next, position, ${id};
  wire write_deadline, write_work, active, start, busy, feasible, position_late;

  edf_table_port #(
      .DESIGN(\`${macroName('design', design)}), .SLOTS(SLOTS), .TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS)
  ) port (
      .clk_i(clk_i), .rst_i(rst_i), .request_i(cyc_i && stb_i), .we_i(we_i), .adr_i(adr_i),
      .dat_i(dat_i), .dat_o(dat_o), .ack_o(ack_o), .irq_o(irq_o),
      .write_deadline_o(write_deadline), .write_work_o(write_work), .id_o(id), .deadline_o(deadline),
      .remaining_o(remaining), .active_o(active), .count_o(count), .now_n_o(now_n), .start_o(start),
      .busy_i(busy), .listed_i(listed), .next_i(next), .feasible_i(feasible),
      .position_o(position), .position_id_i(${invertsIds ? '~' : ''}${id}), .position_late_i(position_late)
  );

  edf_${design} #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS)) core (
      .clk_i(clk_i), .rst_i(rst_i),
      .write_deadline_i(write_deadline), .write_work_i(write_work), .id_i(id), .deadline_i(deadline),
      .remaining_i(remaining), .active_i(active), .count_i(count), .now_n_i(now_n), .start_i(start),
      .busy_o(busy), .listed_o(listed), .next_o(next), .feasible_o(feasible),
      .position_i(position), .${id}_o(${id}), .position_late_o(position_late)
  );
`;
  return wrapper(design, `edf_${design}`, 'edf_table_port', ID_BITS + wiring);
}

/** What a core that takes many cycles adds to the wiring. host/designs has the same figures. */
const IN_PASSES = {
  declarations: `  // See edf_compact for the size of a group, and docs/designs.md for the bound.
  localparam GROUP = (1 << (ID_BITS < 3 ? 2 : (ID_BITS + 1) / 2)) - 1;
  localparam MOST_CYCLES = (SLOTS < GROUP ? SLOTS : GROUP) + 2 * (SLOTS / (GROUP + 1)) + 14;

  wire ready, look_up;
`,
  parameters: `,
      // A tick can wait for the advance before it, and then for the two look-ups of a read of ORDER.
      .LONGEST_WAIT(3 * MOST_CYCLES + 16), .FASTEST_TICK(MOST_CYCLES + 3)`,
  port: '.ready_i(ready), .look_up_o(look_up), .now_i(~now_n)',
  core: '.ready_o(ready), .look_up_i(look_up), .now_n_o(now_n)',
  now: 'now_n',
};

const AT_ONCE: typeof IN_PASSES = {
  declarations: '  wire unused_look_up;\n',
  parameters: '',
  port: ".ready_i(1'b1), .look_up_o(unused_look_up), .now_i(now)",
  core: '.now_o(now)',
  now: 'now',
};

function listWrapper(design: Design, own: typeof IN_PASSES): string {
  const wiring = `${own.declarations}  wire [TIME_BITS-1:0] deadline, amount, ${own.now}, task_deadline;
  wire [TIME_BITS-2:0] task_remaining;
  wire [ID_BITS:0] id, listed;
  wire [ID_BITS-1:0] next, position, position_id;
  wire [3:0] opcode, outcome;
  wire start, busy, overran, has_next, feasible, position_late, position_suspended, task_overrun;

  edf_list_port #(
      .DESIGN(\`${macroName('design', design)}), .SLOTS(SLOTS), .TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS)${own.parameters}
  ) port (
      .clk_i(clk_i), .rst_i(rst_i), .request_i(cyc_i && stb_i), .we_i(we_i), .adr_i(adr_i),
      .dat_i(dat_i), .dat_o(dat_o), .ack_o(ack_o), .irq_o(irq_o),
      .start_o(start), .opcode_o(opcode), .id_o(id), .deadline_o(deadline), .amount_o(amount),
      .busy_i(busy), .outcome_i(outcome), .overran_i(overran), .listed_i(listed),
      .has_next_i(has_next), .next_i(next), .feasible_i(feasible),
      ${own.port},
      .position_o(position), .position_id_i(position_id), .position_late_i(position_late),
      .position_suspended_i(position_suspended),
      .task_deadline_i(task_deadline), .task_remaining_i(task_remaining), .task_overrun_i(task_overrun)
  );

  edf_${design} #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS)) core (
      .clk_i(clk_i), .rst_i(rst_i),
      .start_i(start), .opcode_i(opcode), .id_i(id), .deadline_i(deadline), .amount_i(amount),
      .busy_o(busy), .outcome_o(outcome), .overran_o(overran), .listed_o(listed),
      .has_next_o(has_next), .next_o(next), .feasible_o(feasible),
      ${own.core},
      .position_i(position), .position_id_o(position_id), .position_late_o(position_late),
      .position_suspended_o(position_suspended),
      .task_i(adr_i[ID_BITS-1:0]), .task_deadline_o(task_deadline), .task_remaining_o(task_remaining),
      .task_overrun_o(task_overrun)
  );
`;
  return wrapper(design, `edf_${design}`, 'edf_list_port', ID_BITS + wiring);
}

function dispatcherWrapper(design: Design): string {
  const wiring = `  wire [31:0] to_list, from_list;
  wire [11:0] adr;
  wire request, we, ack, irq;

  edf_dispatcher #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS)) dispatcher (
      .clk_i(clk_i), .rst_i(rst_i), .request_i(cyc_i && stb_i), .we_i(we_i), .adr_i(adr_i),
      .dat_i(dat_i), .dat_o(dat_o), .ack_o(ack_o), .irq_o(irq_o), .event_i(event_i),
      .list_request_o(request), .list_we_o(we), .list_adr_o(adr), .list_dat_o(to_list),
      .list_dat_i(from_list), .list_ack_i(ack), .list_irq_i(irq)
  );

  edf_${design}_wb #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS)) list (
      .clk_i(clk_i), .rst_i(rst_i), .cyc_i(request), .stb_i(request), .we_i(we), .adr_i(adr),
      .dat_i(to_list), .dat_o(from_list), .ack_o(ack), .irq_o(irq)
  );
`;
  return wrapper(
    `${design}_dispatcher`,
    `edf_${design} with the dispatcher`,
    'edf_dispatcher',
    wiring,
    EVENTS_PORT,
  );
}

function leanWrapper(): string {
  const wiring = `  wire [(SLOTS > 1 ? $clog2(SLOTS) : 1)-1:0] unused_id;
  wire [2:0] unused_dealt;
  wire unused_has_next;

  edf_lean_dispatcher #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS), .DESIGN(DESIGN)) dispatcher (
      .clk_i(clk_i), .rst_i(rst_i), .request_i(cyc_i && stb_i), .we_i(we_i), .adr_i(adr_i),
      .dat_i(dat_i), .dat_o(dat_o), .ack_o(ack_o), .irq_o(irq_o), .event_i(event_i),
      .has_next_o(unused_has_next), .dealt_o(unused_dealt), .id_o(unused_id)
  );
`;
  const design = `,\n    parameter DESIGN    = ${DESIGNS.compact.code}  // only for CONFIG to show`;
  return wrapper(
    'lean_dispatcher',
    'The lean dispatcher',
    'edf_lean_dispatcher',
    wiring,
    EVENTS_PORT,
    design,
  );
}

const WITH_DISPATCHER: Design[] = ['live', 'compact'];

const WRAPPERS: Record<Design, (design: Design) => string> = {
  selection: (design) => tableWrapper(design, { invertsIds: true }),
  chain: (design) => tableWrapper(design, { invertsIds: false }),
  live: (design) => listWrapper(design, AT_ONCE),
  compact: (design) => listWrapper(design, IN_PASSES),
};

/** Text by path. */
export function wrappers(): Record<string, string> {
  const plain = Object.entries(WRAPPERS).map(([design, text]) => [
    `hdl/${design}/edf_${design}_wb.v`,
    text(design as Design),
  ]);
  const dispatching = WITH_DISPATCHER.map((design) => [
    `hdl/dispatcher/edf_${design}_dispatcher_wb.v`,
    dispatcherWrapper(design),
  ]);
  const lean = ['hdl/dispatcher/edf_lean_dispatcher_wb.v', leanWrapper()];
  return Object.fromEntries([...plain, ...dispatching, lean]);
}
