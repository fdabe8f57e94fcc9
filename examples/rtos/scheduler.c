#include "scheduler.h"

#include "edf.h"

static int running = IDLE_TASK;

/* No polling: the read waits out the few cycles that the command takes. */
static uint32_t command(uint32_t opcode, int task) {
  bus_write(EDF_REG_COMMAND, EDF_PUT(COMMAND_OPCODE, opcode) | EDF_PUT(COMMAND_ID, task));
  return EDF_GET(STATUS_OUTCOME, bus_read(EDF_REG_STATUS));
}

bool scheduler_start(uint32_t clocks_per_tick) {
  if (EDF_GET(ID_MAGIC, bus_read(EDF_REG_ID)) != EDF_MAGIC) return false;
  bus_write(EDF_REG_DEADLINE, 0);
  command(EDF_OPCODE_CLEAR, 0);
  bus_write(EDF_REG_IRQ_ENABLE, EDF_IRQ_ENABLE_SWITCHED_MASK | EDF_IRQ_ENABLE_OVERRUN_MASK);
  bus_write(EDF_REG_PRESCALE, clocks_per_tick);
  return true;
}

bool scheduler_admit(int task, uint32_t relative_deadline, uint32_t budget) {
  /* The hardware drops the bits above its time width, so the sum may wrap. */
  bus_write(EDF_REG_DEADLINE, bus_read(EDF_REG_NOW) + relative_deadline);
  bus_write(EDF_REG_AMOUNT, budget);
  return command(EDF_OPCODE_ADMIT, task) == EDF_OUTCOME_OK;
}

void scheduler_exit(int task) { command(EDF_OPCODE_TERMINATE, task); }

void scheduler_interrupt(void) {
  /* Clear first and look second, so that a change in between raises the interrupt again. */
  const uint32_t causes = bus_read(EDF_REG_IRQ_PENDING);
  bus_write(EDF_REG_IRQ_PENDING, causes);

  if ((causes & EDF_IRQ_PENDING_OVERRUN_MASK) && running != IDLE_TASK) report_overrun(running);

  const uint32_t status = bus_read(EDF_REG_STATUS);
  const int next = EDF_GET(STATUS_HAS_NEXT, status) ? (int)EDF_GET(STATUS_NEXT, status) : IDLE_TASK;
  if (next != running) switch_to(running = next);
}
