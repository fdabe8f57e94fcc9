/* What the kernel, its scheduler and the port's switch share. */
#ifndef THREAD_H
#define THREAD_H

#include "port.h"

#ifndef __ASSEMBLER__
#include <stddef.h>

#include "kernel.h"

struct thread {
  _Alignas(1 << THREAD_SHIFT) uint32_t argument;
  void (*job)(uint32_t argument); /* 0 if there is no such task */
  uint64_t *stack_end;
  struct port_context context;
  struct kernel_lock *waits_for; /* while that has an owner, the port runs the owner in this thread's place */
  unsigned locks;
  uint32_t end_request; /* what tells the dispatcher that the job has ended */
  /* Only grouped.c needs these. */
  struct thread *sibling; /* whose job follows this one's in their group */
  uint32_t budget;
  /* See waiting.h. */
  struct kernel_semaphore notices, *takes_from;
  struct thread *next_waiter;
  bool may_block;
  /* See spare.h, which only the software schedulers have. */
  struct task *next_in_line;
  uint32_t used;
};

_Static_assert(sizeof(struct thread) == 1 << THREAD_SHIFT, "the port's THREAD_SHIFT is too small");

extern struct thread kernel_threads[EDF_SLOTS];

/* In the scheduler. All but the first three are called with interrupts masked. */
enum edf_result scheduler_open(void);
enum edf_result scheduler_create(unsigned id, const struct edf_task *times); /* without times, in the background */
enum edf_result scheduler_change(unsigned id, const struct edf_task *times);
void scheduler_start(void);
enum edf_result scheduler_destroy(unsigned id);
enum edf_result scheduler_sleep(unsigned id, uint32_t length);
/* A wait may end early. A notice comes only for a thread that has begun one and not yet run again. */
void scheduler_wait(unsigned id, uint32_t timeout);
void scheduler_notify(unsigned id);

/* In a software scheduler, for the switch. Each gives the thread to run, or 0; the second first ends the running job. With the
 * dispatcher, the switch reads DISPATCH instead, after it has written the thread's end_request to REQUEST. */
struct thread *scheduler_pick(void);
struct thread *scheduler_end_and_pick(void);
/* In grouped.c: a short cut that a switch may try before scheduler_end_and_pick. It gives a thread whose job has yet to
 * start, or else does nothing and gives 0. */
struct thread *scheduler_pass_on(void);
#endif

#endif
