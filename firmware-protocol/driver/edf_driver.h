/* The driver of the edf-hil dispatcher, in C99. Written by `edf export`; see docs/integration.md.
 * Times are in the unit that edf_open sets. A call that does not give EDF_OK has asked nothing of the hardware. */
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

/* You supply the registers' address, as with -Wl,--defsym=edf_registers=0xa0000000, or else these two macros, for
 * every file that includes this one. An offset is in bytes. */
#ifndef EDF_READ
#ifdef EDF_DRIVER_ADDRESS
#define edf_registers ((volatile uint32_t *)(uintptr_t)EDF_DRIVER_ADDRESS)
#else
extern volatile uint32_t edf_registers[];
#endif
#define EDF_READ(offset) (edf_registers[(offset) / 4])
#define EDF_WRITE(offset, word) ((void)(edf_registers[(offset) / 4] = (word)))
#endif

/* You supply these too. Between them, nothing else may use the driver. They may nest, and but for edf_start they
 * enclose two accesses at most. */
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

/* The most clock cycles from the interrupt to your handler's edf_dispatch, masked time included. Admission counts them. */
#ifndef EDF_SWITCH_CYCLES
#define EDF_SWITCH_CYCLES 64u
#endif

/* The most clock cycles that this export takes for a timer or a request, without `lanes`. */
#define EDF_EVENT_CYCLES @EVENT_CYCLES@u

/* The admission test gives up after this many passes over the tasks. */
#ifndef EDF_ADMISSION_PASSES
#define EDF_ADMISSION_PASSES 1000u
#endif

enum edf_result {
  EDF_OK,
  EDF_ABSENT,        /* the hardware is not that of edf.h, or lacks the call, or edf_open has not been called */
  EDF_BAD_TASK,      /* the id is too large, or its task does not suit the call */
  EDF_BAD_TIME,      /* a time is too long, or 0 < budget <= deadline <= period does not hold */
  EDF_UNSCHEDULABLE, /* a deadline could be missed */
  EDF_UNDECIDED,     /* the admission test gave up */
  EDF_TOO_FAST,      /* one could be missed for the time that the dispatcher's own work takes */
  EDF_CROWDED,       /* too many destroyed tasks still count: try again later */
  EDF_TIMED_OUT      /* for a kernel to give: no call here stays until a wait has ended */
};

struct edf_task {
  uint32_t budget, period;
  uint32_t deadline; /* relative */
  uint32_t offset;   /* from now to the first release */
  bool sporadic;     /* each job needs edf_release, or an edge on the task's event input */
  bool blocks;       /* it may block, sleep or wait, which can take a larger share */
  bool keeps_phase;  /* with `blocks`: waking never begins a period, and cuts the budget to its share of the time left */
  bool reclaims;     /* when its budget is gone, it goes on in spare time */
};

/* Switches the dispatcher on afresh, with no task and its clock stopped. */
enum edf_result edf_open(uint32_t clocks_per_unit);
/* Lets time pass, under the rules of isolation, with no task dispatched. The offsets of the tasks created so far
 * count from here. */
void edf_start(void);

/* One caller at a time, over these three. The admission test is slow, so leave interrupts on. */
enum edf_result edf_create(unsigned id, const struct edf_task *task);
/* A task that runs only in spare time, and may block. For it, edf_end passes its turn on. */
enum edf_result edf_create_background(unsigned id);
/* The task has this budget, period and deadline from its next period on. Its phase and kind stay: the offset is not
 * used, and a flag that it was not created with is refused. To lower only the budget is never refused. */
enum edf_result edf_change(unsigned id, const struct edf_task *task);

/* Any thread or handler may call the rest at any time, also while another is in one of those. */
enum edf_result edf_destroy(unsigned id);
enum edf_result edf_release(unsigned id);
enum edf_result edf_block(unsigned id);
enum edf_result edf_sleep(unsigned id, uint32_t length);
enum edf_result edf_wake(unsigned id);

/* Blocks the task until a notice or the timeout. If a notice was kept, it takes that instead. Either way the interrupt
 * rises, as after edf_sleep. */
enum edf_result edf_wait(unsigned id, uint32_t timeout);
enum edf_result edf_wait_forever(unsigned id);
/* Ends the task's wait, or else is kept for a later one. Beyond EDF_KEPT_NOTICES, it is reported as refused. */
enum edf_result edf_notify(unsigned id);

/* For how long the task has run since it was created and the clock started: in whole units, modulo 2^32, or in cycles.
 * 0 if there is no such task. */
uint32_t edf_used(unsigned id);
uint64_t edf_used_cycles(unsigned id);

#define EDF_REQUEST(action, id) (EDF_PUT(REQUEST_ACTION, action) | (id))

/* For the driver's own use. Any request may lose the caller the processor. */
static inline void edf_request(uint32_t word) {
  EDF_BARRIER();
  EDF_WRITE(EDF_REG_REQUEST, word);
  EDF_BARRIER();
}

static inline enum edf_result edf_end(unsigned id) {
  if (id >= EDF_SLOTS) return EDF_BAD_TASK;
  edf_request(EDF_REQUEST(EDF_ACTION_END, id));
  return EDF_OK;
}

/* The task to run, which is charged from now on, or -1. This ends the interrupt. */
static inline int edf_dispatch(void) {
  EDF_BARRIER();
  uint32_t word = EDF_READ(EDF_REG_DISPATCH);
  EDF_BARRIER();
  return word ? (int)EDF_GET(DISPATCH_NEXT, word) : -1;
}

/* Modulo 2^EDF_TIME_BITS. */
static inline uint32_t edf_now(void) { return EDF_READ(EDF_REG_CLOCK); }

struct edf_report {
  unsigned notice; /* an EDF_NOTICE_ code */
  unsigned task;
  bool lost; /* a report or an event has been lost since the last call */
};

/* Takes the oldest report. False if there is none, and none was lost. */
bool edf_report(struct edf_report *report);

/* Whether a report that waits raises the interrupt too. The handler must then take them all. Off after edf_open. */
void edf_interrupt_on_reports(bool on);
/* True, until the next edf_open, once the dispatcher has fallen a quarter turn behind its clock. */
bool edf_is_behind(void);

struct edf_times {
  uint32_t budget, period, deadline;
};

/* The admission test by itself, for one caller at a time. It touches no hardware, and counts none of its cycles.
 * EDF_OK is always safe. EDF_UNSCHEDULABLE is exact if all tasks can be released together, none blocks, and none
 * was destroyed or changed lately; otherwise it errs towards refusing. */
struct edf_share {
  uint32_t budget, period, deadline;
  uint16_t id; /* EDF_SLOTS once its task is destroyed */
  bool blocks;
  /* The rest is the driver's own. */
  unsigned keeps_phase : 1;
  unsigned urgency : 2;
  unsigned early : 1; /* a period can begin in the middle of a unit, and counts from that unit's start */
  unsigned has_input : 1;
  /* After a change, earlier times count too, until `hold` has passed and then the processor must have been idle. */
  uint32_t latest_budget; /* `budget` is the largest that it has had with this period and deadline */
  struct edf_times former; /* all zeros, or no less than any other times that it has had */
  uint32_t changed_at, hold;
};

/* All zeros is the empty set. */
struct edf_set {
  unsigned count;
  uint32_t last_dismissal;
  struct edf_share shares[2 * EDF_SLOTS];
};

enum edf_result edf_admit(struct edf_set *set, unsigned id, const struct edf_task *task, uint32_t now);
enum edf_result edf_dismiss(struct edf_set *set, unsigned id, uint32_t now);
/* The test of edf_change. If it passes, make the change, and then tell edf_amended when that was. */
enum edf_result edf_amend(struct edf_set *set, unsigned id, const struct edf_task *task, uint32_t now);
void edf_amended(struct edf_set *set, unsigned id, uint32_t now);

#ifdef __cplusplus
}
#endif

#endif
