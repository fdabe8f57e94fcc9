/* The driver of the edf-hil dispatcher: the admission test, the costs that it counts, and the registers. Written by `edf export`. */
#include "edf_driver.h"

#include "admission.c"

#include "costs.c"

/* The registers. */

enum { EXISTS = 1, SPORADIC = 2, BLOCKS = 4, KEEPS_PHASE = 8, RECLAIMS = 16, BACKGROUND = 32 };

#define CALL(call, id) (EDF_PUT(REQUEST_CALL, call) | (id))

/* Only edf_create and edf_change touch these two, so that edf_destroy may interrupt them. */
static struct edf_set admitted;
static struct costs admitted_costs;

static volatile uint8_t kinds[EDF_SLOTS];
static volatile uint32_t last_destruction;
static volatile bool has_started;
static bool has_calls; /* the Verilog of release 1.1 does not, and comes on without lanes */

static void request_with(uint32_t request, uint32_t operand) {
  uint32_t saved = edf_mask();
  EDF_WRITE(EDF_REG_OPERAND, operand);
  edf_request(request);
  edf_unmask(saved);
}

static bool is(unsigned id, unsigned kind) { return id < EDF_SLOTS && (kinds[id] & kind); }

static enum edf_result request(uint32_t word, unsigned id, unsigned kind) {
  if (!is(id, kind)) return EDF_BAD_TASK;
  edf_request(word);
  return EDF_OK;
}

static enum edf_result block_for(uint32_t word, unsigned id, uint32_t length) {
  if (!is(id, BLOCKS)) return EDF_BAD_TASK;
  if (length > EDF_LONGEST_OPERAND) return EDF_BAD_TIME;
  request_with(word, length);
  return EDF_OK;
}

/* The limits in edf.h hold only for the design and size that it was exported with. */
static bool is_this_export(void) {
  uint32_t config = EDF_READ(EDF_REG_CONFIG);
  return EDF_GET(ID_MAGIC, EDF_READ(EDF_REG_ID)) == EDF_MAGIC && EDF_GET(CONFIG_DESIGN, config) == EDF_DESIGN &&
         EDF_GET(CONFIG_SLOTS, config) == EDF_SLOTS && EDF_GET(CONFIG_TIME_BITS, config) == EDF_TIME_BITS &&
         EDF_GET(CONFIG_LEAN, config) == EDF_LEAN && EDF_GET(CONTROL_PRESENT, EDF_READ(EDF_REG_CONTROL));
}

enum edf_result edf_open(uint32_t clocks_per_unit) {
  if (clocks_per_unit == 0 || !EDF_FITS(TICK_CLOCKS, clocks_per_unit)) return EDF_BAD_TIME;
  if (!is_this_export()) return EDF_ABSENT;
  EDF_WRITE(EDF_REG_CONTROL, 0);
  const uint32_t wanted = EDF_CONTROL_ON_MASK | EDF_CONTROL_LANES_MASK;
  EDF_WRITE(EDF_REG_CONTROL, wanted);
  /* Or the first request would hold the bus while it clears its tasks. An event input can keep it busy for good. */
  for (uint32_t polls = @START@u / 2; polls > 0 && EDF_GET(CONTROL_BUSY, EDF_READ(EDF_REG_CONTROL)); polls--) continue;
  for (unsigned id = 0; id < EDF_SLOTS; id++) kinds[id] = 0;
  admitted.count = 0;
  admitted_costs.unit = clocks_per_unit;
  admitted_costs.deadline_bits = 0;
  has_started = false;
  has_calls = (EDF_READ(EDF_REG_CONTROL) & wanted) != EDF_CONTROL_ON_MASK;
  return EDF_OK;
}

static void change_control(uint32_t mask, bool on) {
  uint32_t saved = edf_mask(), control = EDF_READ(EDF_REG_CONTROL);
  EDF_WRITE(EDF_REG_CONTROL, on ? control | mask : control & ~mask);
  edf_unmask(saved);
}

/* Isolation begins only here, since it charges cycles: until then `step` can be the time base. */
void edf_start(void) {
  uint32_t saved = edf_mask();
  if (!has_started) {
    /* The first jobs are released before this request is carried out, and the second write waits for that. */
    edf_request(EDF_REQUEST(EDF_ACTION_IDLE, 0));
    EDF_WRITE(EDF_REG_OPERAND, 0);
    change_control(EDF_CONTROL_ISOLATES_MASK, true);
  }
  has_started = true;
  EDF_WRITE(EDF_REG_TICK, admitted_costs.unit);
  edf_unmask(saved);
}

void edf_interrupt_on_reports(bool on) { change_control(EDF_CONTROL_ON_REPORTS_MASK, on); }
bool edf_is_behind(void) { return EDF_GET(CONTROL_BEHIND, EDF_READ(EDF_REG_CONTROL)); }

static void dismiss_destroyed(void) {
  for (struct edf_share *share = admitted.shares; share < admitted.shares + admitted.count; share++)
    if (share->id != NOBODY && !kinds[share->id]) share->id = NOBODY;
  admitted.last_dismissal = last_destruction;
}

static enum edf_result judge_with_costs(const struct edf_set *set) {
  enum edf_result result = count_costs(set, &admitted_costs) ? judge(set, &admitted_costs) : EDF_UNSCHEDULABLE;
  return result == EDF_UNSCHEDULABLE && judge(set, &no_costs) == EDF_OK ? EDF_TOO_FAST : result;
}

/* After a refusal, once the set is as it was. */
static void restore_costs(uint32_t deadline_bits) {
  admitted_costs.deadline_bits = deadline_bits;
  count_costs(&admitted, &admitted_costs);
}

static unsigned kind_of(const struct edf_task *task) {
  return (task->sporadic ? SPORADIC : 0u) | (task->blocks ? BLOCKS : 0u) | (task->keeps_phase ? KEEPS_PHASE : 0u) |
         (task->reclaims ? RECLAIMS : 0u);
}

/* From here on, the other calls take the id. */
static void bring_into_being(unsigned id, unsigned kind, uint32_t word, uint32_t offset) {
  if (has_calls) EDF_WRITE(EDF_REG_USAGE, EDF_USAGE_CLEAR_MASK | id);
  uint32_t saved = edf_mask();
  kinds[id] = (uint8_t)(EXISTS | kind);
  request_with(word, offset);
  edf_unmask(saved);
}

enum edf_result edf_create(unsigned id, const struct edf_task *task) {
  if (admitted_costs.unit == 0 || (!has_calls && (task->keeps_phase || task->reclaims))) return EDF_ABSENT;
  if (is(id, BACKGROUND)) return EDF_BAD_TASK;
  dismiss_destroyed();
  enum edf_result result = propose(&admitted, &admitted_costs, id, task, edf_now());
  if (result != EDF_OK) return result;

  struct edf_share *share = &admitted.shares[admitted.count - 1];
  uint32_t unit = admitted_costs.unit, deadline_bits = admitted_costs.deadline_bits;
  admitted_costs.deadline_bits |= task->deadline;
  share->urgency = urgency_of(task->deadline, unit) & 3;
  share->early = unit > 1 && (task->sporadic || task->blocks || (has_started && task->offset == 0));
  share->has_input = task->sporadic && id < EDF_EVENT_INPUTS;
  if (IS_JUDGED(&admitted) && (result = judge_with_costs(&admitted)) != EDF_OK) {
    admitted.count--;
    restore_costs(deadline_bits);
    return result;
  }

  request_with(EDF_REQUEST(EDF_ACTION_SET_BUDGET, id), task->budget);
  request_with(EDF_REQUEST(EDF_ACTION_SET_PERIOD, id), task->period);
  request_with(EDF_REQUEST(EDF_ACTION_SET_DEADLINE, id), task->deadline);
  uint32_t word = EDF_REQUEST(task->sporadic ? EDF_ACTION_CREATE_SPORADIC : EDF_ACTION_CREATE_PERIODIC, id) |
                  EDF_PUT(REQUEST_URGENCY, share->urgency) | EDF_PUT(REQUEST_KEEPS_PHASE, task->keeps_phase) |
                  EDF_PUT(REQUEST_RECLAIMS, task->reclaims);
  bring_into_being(id, kind_of(task), word, task->offset);
  return EDF_OK;
}

enum edf_result edf_create_background(unsigned id) {
  if (!has_calls) return EDF_ABSENT;
  if (id >= EDF_SLOTS || kinds[id]) return EDF_BAD_TASK;
  dismiss_destroyed(); /* or a share of this id would pass for the new task's */
  bring_into_being(id, BACKGROUND | BLOCKS, CALL(EDF_CALL_CREATE_BACKGROUND, id), 0);
  return EDF_OK;
}

enum edf_result edf_change(unsigned id, const struct edf_task *task) {
  if (!has_calls) return EDF_ABSENT;
  if (!is(id, EXISTS) || (kind_of(task) & ~(unsigned)kinds[id])) return EDF_BAD_TASK;
  dismiss_destroyed();
  uint32_t deadline_bits = admitted_costs.deadline_bits;
  admitted_costs.deadline_bits |= task->deadline;
  enum edf_result result = amend(&admitted, &admitted_costs, id, task, edf_now(), judge_with_costs);
  if (result != EDF_OK) {
    restore_costs(deadline_bits);
    return result == EDF_TOO_FAST || result == EDF_UNDECIDED ? EDF_UNSCHEDULABLE : result;
  }
  request_with(CALL(EDF_CALL_STAGE_BUDGET, id), task->budget);
  request_with(CALL(EDF_CALL_STAGE_DEADLINE, id), task->deadline);
  uint32_t saved = edf_mask();
  if (kinds[id]) request_with(CALL(EDF_CALL_CHANGE, id), task->period);
  else result = EDF_BAD_TASK; /* it has been destroyed meanwhile */
  edf_unmask(saved);
  edf_amended(&admitted, id, edf_now());
  return result;
}

enum edf_result edf_destroy(unsigned id) {
  uint32_t saved = edf_mask();
  enum edf_result result = request(EDF_REQUEST(EDF_ACTION_DESTROY, id), id, EXISTS);
  if (result == EDF_OK) {
    last_destruction = edf_now();
    kinds[id] = 0;
  }
  edf_unmask(saved);
  return result;
}

enum edf_result edf_release(unsigned id) { return request(EDF_REQUEST(EDF_ACTION_RELEASE, id), id, SPORADIC); }
enum edf_result edf_block(unsigned id) { return request(EDF_REQUEST(EDF_ACTION_BLOCK, id), id, BLOCKS); }
enum edf_result edf_wake(unsigned id) { return request(EDF_REQUEST(EDF_ACTION_WAKE, id), id, BLOCKS); }
enum edf_result edf_sleep(unsigned id, uint32_t length) { return block_for(EDF_REQUEST(EDF_ACTION_SLEEP, id), id, length); }

enum edf_result edf_wait(unsigned id, uint32_t timeout) {
  return has_calls ? block_for(CALL(EDF_CALL_WAIT, id), id, timeout) : EDF_ABSENT;
}

enum edf_result edf_wait_forever(unsigned id) { return has_calls ? request(CALL(EDF_CALL_WAIT_FOREVER, id), id, BLOCKS) : EDF_ABSENT; }
enum edf_result edf_notify(unsigned id) { return has_calls ? request(CALL(EDF_CALL_NOTIFY, id), id, BLOCKS) : EDF_ABSENT; }

static uint32_t half_of_used(unsigned id, uint32_t offset) {
  uint32_t saved = edf_mask();
  EDF_WRITE(EDF_REG_USAGE, id);
  uint32_t half = EDF_READ(offset);
  edf_unmask(saved);
  return half;
}

uint64_t edf_used_cycles(unsigned id) {
  if (!has_calls || !is(id, EXISTS)) return 0;
  for (uint32_t before = half_of_used(id, EDF_REG_USED_HIGH);;) {
    uint32_t low = half_of_used(id, EDF_REG_USED_LOW), high = half_of_used(id, EDF_REG_USED_HIGH);
    if (high == before) return (uint64_t)high << 32 | low;
    before = high;
  }
}

uint32_t edf_used(unsigned id) {
  uint64_t cycles = edf_used_cycles(id);
  return cycles ? (uint32_t)divide(cycles, admitted_costs.unit) : 0;
}

bool edf_report(struct edf_report *report) {
  uint32_t word = EDF_READ(EDF_REG_REPORT);
  *report = (struct edf_report){EDF_GET(REPORT_NOTICE, word), EDF_GET(REPORT_TASK, word), EDF_GET(REPORT_LOST, word)};
  return report->notice != EDF_NOTICE_NONE || report->lost;
}
