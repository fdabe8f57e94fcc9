/* A small preemptive EDF kernel. Link it with a port, and with hardware.c, software.c or grouped.c; see README.md.
 * Times are in clock cycles. A thread or an interrupt handler may call these, unless it says otherwise. */
#ifndef KERNEL_H
#define KERNEL_H

#include "edf_driver.h"

/* The most that the kernel takes of a thread's stack, on top of the job's own frames: its deepest call, with an
 * interrupt's frame on that. It is measured on the Cortex-M0+, with GCC at -O2 and -Os. A multiple of 8. */
#define KERNEL_STACK_BYTES 576
/* The same for a job that calls nothing of the kernel, and only ends. */
#define KERNEL_LEAST_STACK_BYTES 192

struct kernel_task {
  struct edf_task times;
  void (*job)(uint32_t argument); /* called once for each job, which ends when it returns */
  uint32_t argument;
  uint64_t *stack_end; /* just past the thread's stack */
};

/* From main, which runs with interrupts masked: open, create some tasks, and start. Time 0 is then. */
enum edf_result kernel_open(void);
_Noreturn void kernel_start(void);

/* One caller at a time, over these three. A task or a change is refused if a deadline could then be missed. */
enum edf_result kernel_create(unsigned id, const struct kernel_task *task);
/* It has no times, and may block. Its job is called again and again, in spare time. */
enum edf_result kernel_create_background(unsigned id, const struct kernel_task *task);
/* As edf_change: new times from the task's next period on. */
enum edf_result kernel_change(unsigned id, const struct edf_task *times);

/* Refused while the task holds a lock or is in one of those three. A thread that destroys itself goes on only while it
 * has interrupts masked. */
enum edf_result kernel_destroy(unsigned id);

/* Releases a job of a sporadic task, as a rising edge on event input `id` does. */
enum edf_result kernel_release(unsigned id);

/* For the thread of a task that `blocks`, while it holds no lock and has interrupts unmasked. */
enum edf_result kernel_sleep(uint32_t length);

/* The calls with a timeout give EDF_TIMED_OUT once it has passed. Only those who may sleep may give
 * one above 0. */
#define KERNEL_FOREVER UINT32_MAX

/* A thread with interrupts unmasked takes one of the notices that its task has been sent. Each is kept until then. */
enum edf_result kernel_wait(uint32_t timeout);
enum edf_result kernel_notify(unsigned id);

/* Set `count`, and leave the rest 0. Threads that wait are woken in the order in which they came. */
struct kernel_semaphore {
  uint32_t count;
  struct thread *first_waiter;
};

enum edf_result kernel_take(struct kernel_semaphore *semaphore, uint32_t timeout);
/* EDF_CROWDED if the count is at its most. */
enum edf_result kernel_give(struct kernel_semaphore *semaphore);

/* Messages of a word each, first in and first out: struct kernel_queue queue = KERNEL_QUEUE(an_array_of_uint32_t); */
struct kernel_queue {
  uint32_t *messages;
  unsigned size, oldest;
  struct kernel_semaphore sent, room;
};

#define KERNEL_QUEUE(array) {array, sizeof(array) / sizeof *(array), 0, {0, 0}, {sizeof(array) / sizeof *(array), 0}}

enum edf_result kernel_send(struct kernel_queue *queue, uint32_t message, uint32_t timeout);
enum edf_result kernel_receive(struct kernel_queue *queue, uint32_t *message, uint32_t timeout);

/* All zeros is a free lock. */
struct kernel_lock {
  struct thread *owner;
  unsigned waiters;
};

/* For threads, with interrupts unmasked. While one waits, the owner runs in its place and on its budget.
 * False if the wait would never end. To wait for a lock whose owner's job has ended halts the processor. */
bool kernel_lock(struct kernel_lock *lock);
/* False if the caller is not the owner. */
bool kernel_unlock(struct kernel_lock *lock);

uint32_t kernel_now(void);
/* For how long the task has run, modulo 2^32. */
uint32_t kernel_used(unsigned id);

/* Takes the oldest miss, overrun or dropped release. False if there is none, and none was lost. */
bool kernel_report(struct edf_report *report);

#endif
