/* Runs the tasks of a file, which tasks.h lists. */
#include "kernel.h"

/* The processor's own. `work` takes its shortest job and so many cycles more. */
void work(uint32_t cycles), work_for_ever(uint32_t unused);

#include "tasks.h"

#define COUNT (sizeof tasks / sizeof *tasks)

/* `work` takes no stack and calls nothing. An emulator tells the threads apart by their stacks. */
#ifndef WORK_STACK_BYTES
#define WORK_STACK_BYTES KERNEL_LEAST_STACK_BYTES
#endif
uint64_t stacks[COUNT][WORK_STACK_BYTES / 8];
const uint32_t stack_bytes = sizeof *stacks;

/* If main returns: which task was refused, and why. */
uint32_t created, refusal;

/* An emulator calls this after the run. */
uint32_t next_report(void) {
#ifndef SOFTWARE_SCHEDULER
  EDF_WRITE(EDF_REG_TICK, 0); /* or the job that was abandoned would go on paying */
#endif
  struct edf_report report;
  if (!kernel_report(&report)) return 0;
  return EDF_PUT(REPORT_TASK, report.task) | EDF_PUT(REPORT_NOTICE, report.notice) | EDF_PUT(REPORT_LOST, report.lost);
}

int main(void) {
  if ((refusal = kernel_open())) return 1;
  for (; created < COUNT; created++) {
    tasks[created].stack_end = stacks[created] + WORK_STACK_BYTES / 8;
    if ((refusal = kernel_create(created, &tasks[created]))) return 1;
  }
  kernel_start();
}
