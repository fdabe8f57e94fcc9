/* Threads, sleep and locks. Which thread runs is the scheduler's business, and how it gets to is the port's. */
#include "thread.h"

struct thread kernel_threads[EDF_SLOTS];

uint32_t edf_mask(void) { return port_mask(); }
void edf_unmask(uint32_t saved) { port_unmask(saved); }

/* The calling thread, if it can be switched out. */
static struct thread *able_to_wait(void) { return port_may_switch() ? port_current() : 0; }

static unsigned id_of(const struct thread *thread) { return (unsigned)(thread - kernel_threads); }

#include "waiting.h"

enum edf_result kernel_open(void) { return scheduler_open(); }

void kernel_start(void) {
  port_enable_scheduler();
  port_pick_again();
  scheduler_start();
  kernel_leave_main();
}

/* So that nobody destroys the caller halfway through admission. */
static void hold_caller(unsigned more) {
  struct thread *self = port_current();
  if (self) self->locks += more;
}

static inline enum edf_result create(unsigned id, const struct kernel_task *task, const struct edf_task *times) {
  if (id >= EDF_SLOTS || kernel_threads[id].job || !task->job || !task->stack_end) return EDF_BAD_TASK;
  kernel_threads[id] = (struct thread){
      .argument = task->argument,
      .job = task->job,
      .stack_end = task->stack_end,
      .context = PORT_NEW_CONTEXT(id),
      .end_request = EDF_REQUEST(EDF_ACTION_END, id),
      .may_block = !times || times->blocks,
  };
  port_prepare(&kernel_threads[id]);
  hold_caller(1);
  enum edf_result result = scheduler_create(id, times);
  hold_caller(-1u);
  if (result != EDF_OK) kernel_threads[id].job = 0;
  return result;
}

enum edf_result kernel_create(unsigned id, const struct kernel_task *task) { return create(id, task, &task->times); }

enum edf_result kernel_create_background(unsigned id, const struct kernel_task *task) {
  return task->times.budget || task->times.period || task->times.deadline ? EDF_BAD_TIME : create(id, task, 0);
}

enum edf_result kernel_change(unsigned id, const struct edf_task *times) {
  hold_caller(1);
  enum edf_result result = scheduler_change(id, times);
  hold_caller(-1u);
  return result;
}

enum edf_result kernel_destroy(unsigned id) {
  if (id >= EDF_SLOTS) return EDF_BAD_TASK;
  struct thread *thread = &kernel_threads[id];
  uint32_t saved = edf_mask();
  enum edf_result result = thread->job && !thread->locks ? scheduler_destroy(id) : EDF_BAD_TASK;
  if (result == EDF_OK) {
    thread->job = 0;
    if (thread->waits_for) thread->waits_for->waiters--;
    give_up_waiting(thread);
    if (thread == port_current()) port_forget_job();
    /* A new task may get this id before the interrupt comes. To the scheduler that would be no change. */
    port_pick_again();
  }
  edf_unmask(saved);
  return result;
}

enum edf_result kernel_sleep(uint32_t length) {
  struct thread *self = able_to_wait();
  if (!self || self->locks) return EDF_BAD_TASK;
  uint32_t saved = edf_mask();
  enum edf_result result = scheduler_sleep(id_of(self), length);
  port_pick_again();
  edf_unmask(saved);
  return result;
}

static bool leads_to(const struct kernel_lock *lock, const struct thread *thread) {
  for (; lock && lock->owner; lock = lock->owner->waits_for)
    if (lock->owner == thread) return true;
  return false;
}

/* A waiter stays ready. When it is picked, the port runs the owner instead, so there is no queue to keep:
 * once the lock is free, the waiter with the earliest deadline is the first to try again. */
bool kernel_lock(struct kernel_lock *lock) {
  struct thread *self = able_to_wait();
  if (!self) return false;
  uint32_t saved = edf_mask();
  while (lock->owner && !leads_to(lock, self)) {
    self->waits_for = lock;
    lock->waiters++;
    port_run_in_place(lock->owner, saved);
    edf_mask();
    lock->waiters--;
    self->waits_for = 0;
  }
  bool is_free = !lock->owner;
  if (is_free) {
    lock->owner = self;
    self->locks++;
  }
  edf_unmask(saved);
  return is_free;
}

bool kernel_unlock(struct kernel_lock *lock) {
  uint32_t saved = edf_mask();
  bool owns = lock->owner && lock->owner == port_current();
  if (owns) {
    lock->owner->locks--;
    lock->owner = 0;
    if (lock->waiters) port_pick_again();
  }
  edf_unmask(saved);
  return owns;
}
