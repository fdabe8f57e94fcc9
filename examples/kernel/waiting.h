/* Part of kernel.c: semaphores, and on them notices and queues. Threads wait and are woken by the scheduler's notices.
 * All that is static here is called with interrupts masked. */

static void wake_first_waiter(struct kernel_semaphore *semaphore) {
  struct thread *first = semaphore->first_waiter;
  if (!first || !semaphore->count) return;
  semaphore->first_waiter = first->next_waiter;
  scheduler_notify(id_of(first));
}

/* Where the line of waiters points to the thread, or else its end. */
static struct thread **place_of(struct kernel_semaphore *semaphore, const struct thread *thread) {
  struct thread **place = &semaphore->first_waiter;
  while (*place && *place != thread) place = &(*place)->next_waiter;
  return place;
}

static void leave_the_line(struct thread *thread) {
  struct thread **place = place_of(thread->takes_from, thread);
  if (*place) *place = thread->next_waiter;
  thread->takes_from = 0;
}

/* For a thread that is destroyed. It may have been woken for what another can take now. */
static void give_up_waiting(struct thread *thread) {
  struct kernel_semaphore *semaphore = thread->takes_from;
  if (!semaphore) return;
  leave_the_line(thread);
  wake_first_waiter(semaphore);
}

/* The clock wraps at the width of the export. */
static uint32_t time_since(uint32_t start) { return (kernel_now() - start) & UINT32_MAX >> (32 - EDF_TIME_BITS); }

/* `saved` unmasks interrupts, and `self` is the caller if it can be switched out. */
static enum edf_result take(struct kernel_semaphore *semaphore, uint32_t timeout, struct thread *self, uint32_t saved) {
  if (timeout > EDF_LONGEST_OPERAND && timeout != KERNEL_FOREVER) return EDF_BAD_TIME;
  if (timeout > 0 && (!self || self->locks || !self->may_block)) return EDF_BAD_TASK;
  for (uint32_t start = kernel_now(), passed = 0; !semaphore->count; passed = time_since(start)) {
    if (passed >= timeout && timeout != KERNEL_FOREVER) return EDF_TIMED_OUT;
    self->takes_from = semaphore;
    self->next_waiter = 0;
    *place_of(semaphore, self) = self;
    scheduler_wait(id_of(self), timeout == KERNEL_FOREVER ? timeout : timeout - passed);
    port_pick_again();
    edf_unmask(saved);
    edf_mask();
    leave_the_line(self);
  }
  semaphore->count--;
  return EDF_OK;
}

static enum edf_result give(struct kernel_semaphore *semaphore) {
  if (semaphore->count == UINT32_MAX) return EDF_CROWDED;
  semaphore->count++;
  wake_first_waiter(semaphore);
  return EDF_OK;
}

enum edf_result kernel_take(struct kernel_semaphore *semaphore, uint32_t timeout) {
  struct thread *self = able_to_wait();
  uint32_t saved = edf_mask();
  enum edf_result result = take(semaphore, timeout, self, saved);
  edf_unmask(saved);
  return result;
}

enum edf_result kernel_give(struct kernel_semaphore *semaphore) {
  uint32_t saved = edf_mask();
  enum edf_result result = give(semaphore);
  edf_unmask(saved);
  return result;
}

enum edf_result kernel_wait(uint32_t timeout) {
  struct thread *self = able_to_wait();
  return self ? kernel_take(&self->notices, timeout) : EDF_BAD_TASK;
}

enum edf_result kernel_notify(unsigned id) {
  uint32_t saved = edf_mask();
  bool may_wait = id < EDF_SLOTS && kernel_threads[id].job && kernel_threads[id].may_block;
  enum edf_result result = may_wait ? give(&kernel_threads[id].notices) : EDF_BAD_TASK;
  edf_unmask(saved);
  return result;
}

enum edf_result kernel_send(struct kernel_queue *queue, uint32_t message, uint32_t timeout) {
  struct thread *self = able_to_wait();
  uint32_t saved = edf_mask();
  enum edf_result result = take(&queue->room, timeout, self, saved);
  if (result == EDF_OK) {
    unsigned place = queue->oldest + queue->sent.count;
    queue->messages[place < queue->size ? place : place - queue->size] = message;
    give(&queue->sent);
  }
  edf_unmask(saved);
  return result;
}

enum edf_result kernel_receive(struct kernel_queue *queue, uint32_t *message, uint32_t timeout) {
  struct thread *self = able_to_wait();
  uint32_t saved = edf_mask();
  enum edf_result result = take(&queue->sent, timeout, self, saved);
  if (result == EDF_OK) {
    *message = queue->messages[queue->oldest];
    if (++queue->oldest == queue->size) queue->oldest = 0;
    give(&queue->room);
  }
  edf_unmask(saved);
  return result;
}
