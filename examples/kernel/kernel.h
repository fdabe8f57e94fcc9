/* A small preemptive EDF kernel; docs/kernel.md is its manual. Link it with a port, and with one scheduler: hardware.c,
 * software.c or grouped.c. All times are in clock cycles. Both threads and interrupt handlers may call a function,
 * unless its comment says otherwise. */
#ifndef KERNEL_H
#define KERNEL_H

#include "edf_driver.h"

/* The stack that a thread needs on top of its job's own frames: the kernel's deepest call, plus an interrupt frame.
 * Tests measure it on each port. A multiple of 8. */
#define KERNEL_STACK_BYTES 576
/* Enough in place of KERNEL_STACK_BYTES if the job calls no function of the kernel. */
#define KERNEL_LEAST_STACK_BYTES 192

struct kernel_task {
  struct edf_task times;
  void (*job)(uint32_t argument); /* called once for each job, which ends when it returns */
  uint32_t argument;
  uint64_t *stack_end; /* the top of the thread's stack: just past its last word */
};

/* For main, which runs with interrupts masked: call kernel_open, create some tasks, and call kernel_start.
 * The kernel's clock starts from 0 at kernel_start. */
enum edf_result kernel_open(void);
_Noreturn void kernel_start(void);

/* Only one caller at a time may be in kernel_create, kernel_create_background or kernel_change. A new task or a change
 * is refused if a deadline could then be missed. */
enum edf_result kernel_create(unsigned id, const struct kernel_task *task);
/* Creates a task whose job is called again and again in spare time, which is when no task with budget is ready.
 * Leave its budget, period and deadline 0. It may sleep and wait. */
enum edf_result kernel_create_background(unsigned id, const struct kernel_task *task);
/* Gives the task new times from its next period on. See edf_change. */
enum edf_result kernel_change(unsigned id, const struct edf_task *times);

/* Removes a task. Refused while the task holds a lock, or is itself creating or changing a task. A thread that destroys
 * itself keeps running only for as long as it has interrupts masked. */
enum edf_result kernel_destroy(unsigned id);

/* Releases a job of a sporadic task, as a rising edge on event input `id` does. */
enum edf_result kernel_release(unsigned id);

/* Pauses the calling thread. Its task must have `blocks` or be a background task, and the thread must hold no lock and
 * have interrupts unmasked. */
enum edf_result kernel_sleep(uint32_t length);

/* A call with a timeout returns EDF_TIMED_OUT once the timeout has passed. Only a caller that may call kernel_sleep may
 * give a timeout above 0. KERNEL_FOREVER is a timeout that never passes. */
#define KERNEL_FOREVER UINT32_MAX

/* kernel_notify sends a task a notice, which is kept until the task's thread takes it with kernel_wait. Each call takes
 * one notice. kernel_wait is only for threads, with interrupts unmasked. */
enum edf_result kernel_wait(uint32_t timeout);
enum edf_result kernel_notify(unsigned id);

/* A counting semaphore. Initialise `count`, and leave the rest 0. Waiting threads are woken first come, first served. */
struct kernel_semaphore {
  uint32_t count;
  struct thread *first_waiter;
};

enum edf_result kernel_take(struct kernel_semaphore *semaphore, uint32_t timeout);
/* Returns EDF_CROWDED if the count is already UINT32_MAX. */
enum edf_result kernel_give(struct kernel_semaphore *semaphore);

/* A first-in, first-out queue of one-word messages. Declare one like this:
 *   struct kernel_queue queue = KERNEL_QUEUE(an_array_of_uint32_t); */
struct kernel_queue {
  uint32_t *messages;
  unsigned size, oldest;
  struct kernel_semaphore sent, room;
};

#define KERNEL_QUEUE(array) {array, sizeof(array) / sizeof *(array), 0, {0, 0}, {sizeof(array) / sizeof *(array), 0}}

enum edf_result kernel_send(struct kernel_queue *queue, uint32_t message, uint32_t timeout);
enum edf_result kernel_receive(struct kernel_queue *queue, uint32_t *message, uint32_t timeout);

/* A lock that is initialised to all zeros is free. */
struct kernel_lock {
  struct thread *owner;
  unsigned waiters;
};

/* Only for threads, with interrupts unmasked. While a thread waits for the lock, the owner runs in its place and on the
 * waiter's budget. Returns false if waiting would deadlock. Waiting for a lock whose owner's job has ended halts the
 * processor. */
bool kernel_lock(struct kernel_lock *lock);
/* Returns false if the caller does not own the lock. */
bool kernel_unlock(struct kernel_lock *lock);

/* The cycles since kernel_start, modulo 2^32. */
uint32_t kernel_now(void);
/* The cycles for which the task has run, modulo 2^32. */
uint32_t kernel_used(unsigned id);

/* Takes the oldest report of a missed deadline, an overrun or a dropped release. Returns false if no report is waiting
 * and none was lost. */
bool kernel_report(struct edf_report *report);

#endif
