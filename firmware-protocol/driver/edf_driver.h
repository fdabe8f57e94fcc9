/* The driver of the edf-hil dispatcher, in C99. Written by `edf export`; docs/driver.md is its manual.
 * Times are in the unit that edf_open sets. A call that does not return EDF_OK has sent the hardware no request. */
#ifndef EDF_DRIVER_H
#define EDF_DRIVER_H

#include <stdbool.h>
#include <stdint.h>

#include "edf.h"

/* In a LiteX build, edf_litex.py has put the registers' address into the SoC's generated header. */
#if !defined(EDF_READ) && defined(__has_include)
#if __has_include(<generated/soc.h>)
#include <generated/soc.h>
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Give the linker the registers' address, as in -Wl,--defsym=edf_registers=0xa0000000. If they are not memory-mapped,
 * define EDF_READ and EDF_WRITE instead, for every file that includes this one. An offset is in bytes. */
#ifndef EDF_READ
#ifdef EDF_DRIVER_ADDRESS
#define edf_registers ((volatile uint32_t *)(uintptr_t)EDF_DRIVER_ADDRESS)
#else
extern volatile uint32_t edf_registers[];
#endif
#define EDF_READ(offset) (edf_registers[(offset) / 4])
#define EDF_WRITE(offset, word) ((void)(edf_registers[(offset) / 4] = (word)))
#endif

/* You write these two. edf_mask masks interrupts and returns their former state, which edf_unmask restores. Between the
 * two calls, no other code may use the driver. Calls may nest. Except in edf_start, the driver masks interrupts for at
 * most two bus accesses. */
uint32_t edf_mask(void);
void edf_unmask(uint32_t saved);

/* Keeps the compiler from moving a load or store across a switch of threads. */
#ifndef EDF_BARRIER
#ifdef __GNUC__
#define EDF_BARRIER() __asm__ __volatile__("" : : : "memory")
#else
#define EDF_BARRIER() edf_unmask(edf_mask())
#endif
#endif

/* The most clock cycles from the interrupt to your handler's call of edf_dispatch, including any time with interrupts
 * masked. The admission test counts them. */
#ifndef EDF_SWITCH_CYCLES
#define EDF_SWITCH_CYCLES 64u
#endif

/* The most clock cycles that this export takes to handle one timer or request, if CONTROL does not have `lanes` set. */
#define EDF_EVENT_CYCLES @EVENT_CYCLES@u

/* The admission test gives up after this many passes over the tasks. */
#ifndef EDF_ADMISSION_PASSES
#define EDF_ADMISSION_PASSES 1000u
#endif

enum edf_result {
  EDF_OK,
  EDF_ABSENT,        /* the hardware is not that of edf.h, or lacks the call, or edf_open has not been called */
  EDF_BAD_TASK,      /* the id is too large, or the call does not apply to that task */
  EDF_BAD_TIME,      /* a time is too long, or 0 < budget <= deadline <= period does not hold */
  EDF_UNSCHEDULABLE, /* a deadline could be missed */
  EDF_UNDECIDED,     /* the admission test gave up */
  EDF_TOO_FAST,      /* the budgets fit, but not together with the dispatcher's own cycles */
  EDF_CROWDED,       /* admission still counts too many destroyed tasks: try again later */
  EDF_TIMED_OUT      /* for a kernel's own use: the driver's waits return at once, and never give it */
};

struct edf_task {
  uint32_t budget, period;
  uint32_t deadline; /* relative to the job's release */
  uint32_t offset;   /* from now to the first release */
  bool sporadic;     /* each job needs edf_release, or an edge on the task's event input */
  bool blocks;       /* the task may block, sleep or wait; admission can then count it for more */
  bool keeps_phase;  /* with `blocks`: waking never begins a new period, and can cut the job's budget instead */
  bool reclaims;     /* when its budget is gone, the job continues while no task with budget is ready */
};

/* Resets the dispatcher and switches it on, with no tasks and its clock stopped. Sets the unit of time. */
enum edf_result edf_open(uint32_t clocks_per_unit);
/* Starts the clock, and switches on the rules of docs/isolation.md. No task counts as running until the first
 * edf_dispatch. The offsets of the tasks created so far count from this call. */
void edf_start(void);

/* Only one caller at a time may be in edf_create, edf_create_background or edf_change. The admission test, which refuses
 * a task or a change if a deadline could then be missed, is slow, so leave interrupts enabled. */
enum edf_result edf_create(unsigned id, const struct edf_task *task);
/* Creates a task that runs only while no task with budget is ready. It may block, sleep and wait. Such tasks take turns,
 * and edf_end gives up the rest of a turn. */
enum edf_result edf_create_background(unsigned id);
/* Gives the task this budget, period and deadline from its next period on. The task keeps its phase and kind: `offset`
 * is ignored, and a flag that the task was not created with is refused. Lowering only the budget is never refused. */
enum edf_result edf_change(unsigned id, const struct edf_task *task);

/* Any thread or handler may call the following at any time, even while another thread is creating or changing a task. */
enum edf_result edf_destroy(unsigned id);
/* Releases a job of a sporadic task. */
enum edf_result edf_release(unsigned id);
/* For a task that may block. A block lasts until edf_wake, and a sleep until edf_wake or the end of `length`. These calls
 * return at once; the interrupt then makes your handler switch threads. */
enum edf_result edf_block(unsigned id);
enum edf_result edf_sleep(unsigned id, uint32_t length);
enum edf_result edf_wake(unsigned id);

/* Blocks the task until edf_notify or the timeout. If the task has a kept notice, the call takes that notice and does not
 * block. In both cases the interrupt rises, as after edf_sleep. */
enum edf_result edf_wait(unsigned id, uint32_t timeout);
enum edf_result edf_wait_forever(unsigned id);
/* Ends the task's wait. If the task is not waiting, the notice is kept for a later wait. If EDF_KEPT_NOTICES are kept
 * already, the notice is lost, and edf_report gives EDF_NOTICE_REFUSED. */
enum edf_result edf_notify(unsigned id);

/* How long the task has run since it was created, not counting time before edf_start. edf_used gives whole units modulo
 * 2^32, and edf_used_cycles gives clock cycles. Both give 0 if there is no such task. */
uint32_t edf_used(unsigned id);
uint64_t edf_used_cycles(unsigned id);

#define EDF_REQUEST(action, id) (EDF_PUT(REQUEST_ACTION, action) | (id))

/* For the driver's own use. After any request, the caller may be preempted. */
static inline void edf_request(uint32_t word) {
  EDF_BARRIER();
  EDF_WRITE(EDF_REG_REQUEST, word);
  EDF_BARRIER();
}

/* Ends the task's current job. If that task is running, the interrupt rises. */
static inline enum edf_result edf_end(unsigned id) {
  if (id >= EDF_SLOTS) return EDF_BAD_TASK;
  edf_request(EDF_REQUEST(EDF_ACTION_END, id));
  return EDF_OK;
}

/* Returns the task to run, or -1 to idle, and clears the interrupt. That task's budget is charged from now on. */
static inline int edf_dispatch(void) {
  EDF_BARRIER();
  uint32_t word = EDF_READ(EDF_REG_DISPATCH);
  EDF_BARRIER();
  return word ? (int)EDF_GET(DISPATCH_NEXT, word) : -1;
}

/* The dispatcher's time in units, modulo 2^EDF_TIME_BITS. */
static inline uint32_t edf_now(void) { return EDF_READ(EDF_REG_CLOCK); }

struct edf_report {
  unsigned notice; /* what happened: an EDF_NOTICE_ code of edf.h */
  unsigned task;
  bool lost; /* a report, or an edge on an event input, has been lost since the last call */
};

/* Takes the oldest report. Returns false if no report is waiting and none was lost. */
bool edf_report(struct edf_report *report);

/* Sets whether a waiting report raises the interrupt too. If it does, your handler must take all reports. edf_open
 * switches this off. */
void edf_interrupt_on_reports(bool on);
/* True once the dispatcher's work has fallen 2^(EDF_TIME_BITS - 2) units behind its clock. It stays true until the next
 * edf_open. */
bool edf_is_behind(void);

struct edf_times {
  uint32_t budget, period, deadline;
};

/* The rest of this file is the admission test by itself, for a scheduler in software. Only one caller at a time may use
 * it. It touches no hardware, and does not count the dispatcher's cycles. EDF_OK is always safe. EDF_UNSCHEDULABLE is
 * exact if all tasks can be released together, none blocks, and none was destroyed or changed lately. Otherwise the
 * test errs towards refusing.
 *
 * A share is what the test keeps of one task. */
struct edf_share {
  uint32_t budget, period, deadline;
  uint16_t id; /* EDF_SLOTS once its task is destroyed */
  bool blocks;
  /* The remaining fields are private to the driver. */
  unsigned keeps_phase : 1;
  unsigned urgency : 2;
  unsigned early : 1; /* a period can begin in the middle of a unit, and counts from that unit's start */
  unsigned has_input : 1;
  /* After a change, earlier times count too, until `hold` has passed and then the processor must have been idle. */
  uint32_t latest_budget; /* `budget` is the largest that the task has had with this period and deadline */
  struct edf_times former; /* all zeros, or times at least as demanding as any others that the task has had */
  uint32_t changed_at, hold;
};

/* A set that is initialised to all zeros is empty. */
struct edf_set {
  unsigned count;
  uint32_t last_dismissal;
  struct edf_share shares[2 * EDF_SLOTS];
};

/* Adds the task to the set, if the set then passes the test. */
enum edf_result edf_admit(struct edf_set *set, unsigned id, const struct edf_task *task, uint32_t now);
/* Removes the task. The test still counts it until the processor must have been idle. */
enum edf_result edf_dismiss(struct edf_set *set, unsigned id, uint32_t now);
/* Tests a change of times, as edf_change does. If it passes, make the change, and call edf_amended with the time of it. */
enum edf_result edf_amend(struct edf_set *set, unsigned id, const struct edf_task *task, uint32_t now);
void edf_amended(struct edf_set *set, unsigned id, uint32_t now);

#ifdef __cplusplus
}
#endif

#endif
