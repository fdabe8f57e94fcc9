`default_nettype none
`include "edf_protocol.vh"

// Jumps from one instant at which something happens to the next. Each instant has three phases:
//   ENDINGS  complete the running job while it has no work left
//   TIMERS   serve each timer that is due: first the deadlines, then the releases, each in row order
//   PLAN     log who runs, and advance to the next timer or completion
//
// A row has two timers, which move on by a period at a time: its next release, and the deadline of its
// oldest job that has neither ended nor missed. The list holds the row's oldest job. Any later ones that
// have been released need no record: they are the periods between that job and the release timer.
module edf_release_sequencer #(
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire                 start_i,        // only while not running
    input  wire                 stop_i,
    output wire                 running_o,
    input  wire [    ID_BITS:0] rows_i,         // not 0; it and `abort_i` rest while running
    input  wire                 abort_i,
    // See edf_release_table.
    output wire [  ID_BITS-1:0] row_o,
    input  wire [TIME_BITS-2:0] wcet_i,
    input  wire [TIME_BITS-2:0] period_i,
    input  wire                 once_i,
    input  wire [TIME_BITS-2:0] deadline_i,
    input  wire                 follows_i,
    input  wire                 open_i,
    input  wire                 blocked_i,
    output wire                 flag_o,
    output wire                 open_o,
    output wire                 blocked_o,
    // See edf_release_timers.
    output reg  [TIME_BITS-1:0] now_o,          // the scheduler's time, from the state after ADVANCE
    input  wire                 timers_busy_i,
    output wire                 set_o,
    output wire                 of_release_o,
    output wire                 armed_o,
    output wire [TIME_BITS-1:0] time_o,
    input  wire [TIME_BITS-1:0] time_i,
    input  wire                 any_timer_i,
    input  wire [  ID_BITS-1:0] next_row_i,
    input  wire                 next_of_release_i,
    input  wire [TIME_BITS-1:0] distance_i,
    // See edf_event_writer.
    output wire                 pass_o,
    output reg  [TIME_BITS-1:0] step_o,         // final in SET_STEP and ADVANCE
    output wire                 log_o,
    output reg  [          2:0] kind_o,
    input  wire                 logged_i,
    // To the scheduler.
    output wire                 stb_o,
    output wire                 we_o,
    output reg  [         11:0] adr_o,
    output reg  [         31:0] dat_o,
    input  wire [         31:0] dat_i,
    input  wire                 ack_i
);
  localparam TOP = TIME_BITS - 1;
  localparam [ID_BITS:0] FIRST_ROW = 0;

  localparam [1:0] ENDINGS = 0, TIMERS = 1, PLAN = 2;
  // In groups: those that use the timers, those that log, those that read the bus, those that write it.
  localparam [4:0] IDLE = 0,
                   PREPARE_DEADLINE = 1, PREPARE_RELEASE = 2, NEXT_TIMER = 3, MOVE_RELEASE = 4,
                   FIND_SUCCESSOR = 5, MOVE_DEADLINE = 6, FOLLOWER = 7,
                   LOG_RELEASE = 8, LOG_MISS = 9, LOG_DISPATCH = 10, LOG_COMPLETE = 11, LOG_END = 12, LOG_FAULT = 13,
                   READ_STATUS = 16, READ_WORK = 17, READ_DEADLINE = 18, CHECK_ENTRY = 19,
                   TERMINATE = 24, SET_DEADLINE = 25, SET_WORK = 26, ACTIVATE = 27, SET_STEP = 28, ADVANCE = 29;

  // Only `state` is reset; the rest mean nothing while IDLE. They change only at the edge that ends a
  // state, so each can be trusted from the first cycle of the next.
  reg [4:0] state;
  reg [1:0] phase;
  reg [ID_BITS:0] row;  // the one being prepared, the timer's, or the running one; in FOLLOWER, the next
  // The deadline of a job that is about to enter. From READ_DEADLINE on, that of the ending job's successor.
  reg [TOP:0] deadline;
  reg has_successor;  // that job has been released; in MOVE_DEADLINE
  reg dispatched;  // the job that was last logged as dispatched has not ended
  reg [ID_BITS-1:0] dispatched_row;  // that job's, only while `dispatched`

  assign running_o = state != IDLE;
  assign row_o     = row[ID_BITS-1:0];
  wire row_exists = row < rows_i;

  // One adder serves all. A single job's timers do not move, so its release time stays at hand.
  wire of_deadline = state == LOG_MISS || state == MOVE_DEADLINE;
  wire adds_period = of_deadline || state == MOVE_RELEASE || state == READ_DEADLINE;
  wire [TOP-1:0] span = state == PREPARE_RELEASE || (adds_period && once_i) ? {TOP{1'b0}}
                      : adds_period                                         ? period_i
                      :                                                       deadline_i;
  assign time_o = (state == READ_DEADLINE ? dat_i[TOP:0] : time_i) + {1'b0, span};
  wire at_deadline = time_o == deadline;

  // What each state asks of the bus or the log.
  wire uses_timers = state <= LOG_MISS;
  wire uses_log = kind_o != `EDF_EVENT_NONE;
  wire uses_bus = state >= READ_STATUS;

  always @* begin
    adr_o                  = `EDF_REG_COMMAND;
    dat_o                  = 32'b0;
    dat_o[`EDF_COMMAND_ID] = {{16 - ID_BITS{1'b0}}, row_o};
    case (state)
      READ_STATUS, CHECK_ENTRY: adr_o = `EDF_REG_STATUS;
      READ_WORK:     adr_o = `EDF_REG_TASK_WORK | {{12 - ID_BITS{1'b0}}, row_o};
      READ_DEADLINE: adr_o = `EDF_REG_TASK_DEADLINE | {{12 - ID_BITS{1'b0}}, row_o};
      SET_DEADLINE: begin
        adr_o = `EDF_REG_DEADLINE;
        dat_o = {{32 - TIME_BITS{1'b0}}, deadline};
      end
      SET_WORK: begin
        adr_o = `EDF_REG_AMOUNT;
        dat_o = {{32 - TOP{1'b0}}, wcet_i};
      end
      SET_STEP: begin
        adr_o = `EDF_REG_AMOUNT;
        dat_o = {{32 - TIME_BITS{1'b0}}, step_o};
      end
      ACTIVATE:  dat_o[`EDF_COMMAND_OPCODE] = `EDF_OPCODE_ACTIVATE;
      TERMINATE: dat_o[`EDF_COMMAND_OPCODE] = `EDF_OPCODE_TERMINATE;
      default:   dat_o[`EDF_COMMAND_OPCODE] = `EDF_OPCODE_ADVANCE;
    endcase
    case (state)
      LOG_RELEASE:  kind_o = `EDF_EVENT_RELEASE;
      LOG_DISPATCH: kind_o = `EDF_EVENT_DISPATCH;
      LOG_COMPLETE: kind_o = `EDF_EVENT_COMPLETE;
      LOG_MISS:     kind_o = `EDF_EVENT_MISS;
      LOG_END:      kind_o = `EDF_EVENT_END;
      LOG_FAULT:    kind_o = `EDF_EVENT_FAULT;
      default:      kind_o = `EDF_EVENT_NONE;
    endcase
  end

  // Each state begins with a cycle of rest, in which the table and the timers read the new row; one that
  // uses the timers rests until they are free. Trust their inputs only after it, and `answer_i` only with `ack_i`.
  reg resting;
  wire proceed = running_o && !resting && (uses_bus ? ack_i : !uses_log || logged_i);
  always @(posedge clk_i) resting <= proceed || start_i || (uses_timers && timers_busy_i);

  wire preparing = state == PREPARE_DEADLINE || state == PREPARE_RELEASE;
  wire follower = row_exists && follows_i;

  assign stb_o  = uses_bus && !resting;
  assign we_o   = state >= TERMINATE;
  assign log_o  = uses_log && !resting;
  assign pass_o = proceed && state == ADVANCE;

  // A deadline is prepared from the release timer: that is read while resting, and the other one is set.
  assign of_release_o = state == PREPARE_DEADLINE ? resting : !of_deadline;
  assign armed_o      = preparing ? row_exists : !once_i;
  assign set_o        = proceed && (preparing || state == MOVE_RELEASE || (state == LOG_MISS && !abort_i)
                                    || (state == MOVE_DEADLINE && at_deadline));

  assign flag_o    = proceed && (preparing || state == MOVE_RELEASE || state == MOVE_DEADLINE
                                 || (state == FOLLOWER && follower));
  assign open_o    = state == MOVE_RELEASE || (state == MOVE_DEADLINE && has_successor) || (state == FOLLOWER && open_i);
  assign blocked_o = preparing ? follows_i && row != FIRST_ROW : state == MOVE_RELEASE && blocked_i;

`ifdef FORMAL
  reg [ID_BITS+1:0] setup_before;
  reg [ID_BITS-1:0] row_before;
  reg flagged, unanswered, timers_were_busy;

  always @(posedge clk_i) begin
    setup_before     <= {rows_i, abort_i};
    row_before       <= row_o;
    flagged          <= flag_o;
    timers_were_busy <= timers_busy_i || set_o;
    unanswered       <= !rst_i && stb_o && !ack_i;
  end

  always @*
    if (!rst_i) begin
      asks_start_when_stopped: assert (!(start_i && running_o));
      asks_some_rows: assert (!start_i || (rows_i != 0 && rows_i <= 1 << ID_BITS));
      asks_setup_at_rest: assert (!running_o || {rows_i, abort_i} == setup_before);
      asks_no_stray_ack: assert (!(running_o && ack_i) || stb_o);

      table_shows_the_row: assert (!running_o || resting || (row_o == row_before && !flagged));
      timers_show_the_row: assert (!running_o || resting || !uses_timers || !timers_were_busy);
      never_abandons_an_access: assert (!unanswered || stb_o);

      a_job_enters: cover (proceed && state == CHECK_ENTRY && !refused);
      a_run_is_stopped: cover (stop_i && running_o && uses_bus);
    end
`endif

  wire [10:0] running_row = {1'b0, dat_i[`EDF_STATUS_NEXT]};
  wire [TOP:0] work = {1'b0, dat_i[TOP-1:0]};
  wire refused = dat_i[`EDF_STATUS_OUTCOME] != `EDF_OUTCOME_OK;
  wire [4:0] resume = phase == ENDINGS ? READ_STATUS : NEXT_TIMER;
  wire unused_bits = &{dat_i, running_row};

  always @(posedge clk_i) begin
    if (proceed && (state == LOG_RELEASE || state == READ_DEADLINE || state == FOLLOWER)) deadline <= time_o;
    if (proceed && state == FIND_SUCCESSOR) has_successor <= !once_i && !at_deadline;
    if (proceed && state == NEXT_TIMER) step_o <= distance_i;
    else if (proceed && state == READ_WORK && (!any_timer_i || work < step_o)) step_o <= work;
    if (start_i) now_o <= {TIME_BITS{1'b0}};
    else if (pass_o) now_o <= now_o + step_o;
  end

  always @(posedge clk_i)
    if (rst_i || (stop_i && (resting || !uses_bus))) state <= IDLE;
    else if (start_i) begin
      state      <= PREPARE_DEADLINE;
      phase      <= TIMERS;
      row        <= FIRST_ROW;
      dispatched <= 1'b0;
    end else if (proceed)
      case (state)
        // Every timer has to be set, also those of rows that are not used.
        PREPARE_DEADLINE: state <= PREPARE_RELEASE;
        PREPARE_RELEASE: begin
          state <= &row_o ? NEXT_TIMER : PREPARE_DEADLINE;
          row   <= row + 1'b1;
        end

        NEXT_TIMER: begin
          row <= {1'b0, next_row_i};
          if (any_timer_i && distance_i == 0) state <= next_of_release_i ? LOG_RELEASE : LOG_MISS;
          else begin
            state <= READ_STATUS;
            phase <= PLAN;
          end
        end
        LOG_MISS:     state <= abort_i ? READ_DEADLINE : NEXT_TIMER;
        LOG_RELEASE:  state <= MOVE_RELEASE;
        MOVE_RELEASE: state <= open_i || blocked_i ? NEXT_TIMER : SET_DEADLINE;

        // A job enters the list.
        SET_DEADLINE: state <= SET_WORK;
        SET_WORK:     state <= ACTIVATE;
        ACTIVATE:     state <= CHECK_ENTRY;
        CHECK_ENTRY:  state <= refused ? LOG_FAULT : resume;

        // A job ends, and the one that queued behind it enters. Its deadline timer moves, unless it has
        // moved already because the job was late.
        LOG_COMPLETE:  state <= READ_DEADLINE;
        READ_DEADLINE: state <= TERMINATE;
        TERMINATE: begin
          if (row_o == dispatched_row) dispatched <= 1'b0;
          state <= FIND_SUCCESSOR;
        end
        FIND_SUCCESSOR: state <= MOVE_DEADLINE;
        MOVE_DEADLINE:
        if (once_i) begin
          state <= FOLLOWER;
          row   <= row + 1'b1;
        end else state <= has_successor ? SET_DEADLINE : resume;
        FOLLOWER: state <= follower && open_i ? SET_DEADLINE : resume;

        READ_STATUS: begin
          row <= running_row[ID_BITS:0];
          if (refused) state <= LOG_FAULT;
          else if (dat_i[`EDF_STATUS_HAS_NEXT])
            state <= phase == PLAN && !(dispatched && running_row[ID_BITS-1:0] == dispatched_row)
                     ? LOG_DISPATCH : READ_WORK;
          else if (phase == PLAN) state <= any_timer_i ? SET_STEP : LOG_END;
          else begin
            state <= NEXT_TIMER;
            phase <= TIMERS;
          end
        end
        LOG_DISPATCH: begin
          state          <= READ_WORK;
          dispatched     <= 1'b1;
          dispatched_row <= row_o;
        end
        READ_WORK:
        if (phase == PLAN) state <= SET_STEP;
        else if (work == 0) state <= LOG_COMPLETE;
        else begin
          state <= NEXT_TIMER;
          phase <= TIMERS;
        end

        SET_STEP: state <= ADVANCE;
        ADVANCE: begin
          state <= READ_STATUS;
          phase <= ENDINGS;
        end
        default: state <= IDLE;
      endcase
endmodule

`default_nettype wire
