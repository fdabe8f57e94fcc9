/* The same jobs handed to the hardware, with every bus access that they need. */
#include "firmware.h"

#define REGISTER(offset) (*(volatile uint32_t *)(COPROCESSOR + (offset)))

static inline uint32_t command(uint32_t opcode, uint32_t id) {
  REGISTER(EDF_REG_COMMAND) = opcode << EDF_COMMAND_OPCODE_SHIFT | id;
  return REGISTER(EDF_REG_STATUS);
}

/* For a table that is loaded already. Gives the status, which has the next task and the feasibility. */
uint32_t hardware_decide(const struct entry *table, uint32_t count, uint32_t now) {
  (void)table;
  REGISTER(EDF_REG_NOW) = now;
  REGISTER(EDF_REG_COUNT) = count;
  uint32_t status = command(EDF_OPCODE_SCHEDULE, 0);
  while (status & EDF_STATUS_BUSY_MASK) status = REGISTER(EDF_REG_STATUS);
  return status;
}

uint32_t hardware_schedule(const struct entry *table, uint32_t count, uint32_t now, uint32_t *order) {
  for (uint32_t row = 0; row < count; row++) {
    const struct entry entry = table[row];
    REGISTER(EDF_REG_TASK_PACKED(row)) =
        entry.active << EDF_TASK_PACKED_FLAG_SHIFT | entry.remaining << EDF_TASK_PACKED_REMAINING_SHIFT | entry.deadline;
  }
  const uint32_t status = hardware_decide(table, count, now);
  for (uint32_t word = 0; 2 * word < count; word++) order[word] = REGISTER(EDF_REG_ORDER(word));
  return status;
}

static inline uint32_t enter(uint32_t opcode, uint32_t id, uint32_t deadline, uint32_t remaining) {
  REGISTER(EDF_REG_DEADLINE) = deadline;
  REGISTER(EDF_REG_AMOUNT) = remaining;
  return command(opcode, id);
}

void hardware_clear(void) { enter(EDF_OPCODE_CLEAR, 0, 0, 0); }
uint32_t hardware_activate(uint32_t id, uint32_t deadline, uint32_t work) { return enter(EDF_OPCODE_ACTIVATE, id, deadline, work); }
uint32_t hardware_admit(uint32_t id, uint32_t deadline, uint32_t work) { return enter(EDF_OPCODE_ADMIT, id, deadline, work); }
uint32_t hardware_terminate(uint32_t id) { return command(EDF_OPCODE_TERMINATE, id); }
