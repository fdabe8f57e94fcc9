/* What the kernel asks of a processor. A folder of ports/ gives it; docs/kernel.md says what goes into which file. */
#ifndef PORT_H
#define PORT_H

#include "board.h"

#ifndef __ASSEMBLER__
#include <stdbool.h>

struct thread;

/* Masks interrupts, and gives what port_unmask needs to undo that. An interrupt that has waited must be taken
 * before port_unmask returns. Both are barriers to the compiler. */
static inline uint32_t port_mask(void);
static inline void port_unmask(uint32_t saved);
/* False in a handler, and while interrupts are masked. */
static inline bool port_may_switch(void);

/* Enables the scheduler's interrupt, whose handler is the switch. */
static inline void port_enable_scheduler(void);
/* Has the switch pick a thread again, as soon as interrupts are unmasked. */
static inline void port_pick_again(void);

/* What the switch keeps of a thread. Two macros go with it. PORT_NEW_CONTEXT(id) is its initialiser, for a thread that
 * has never run. A struct thread takes 2^THREAD_SHIFT bytes, so that the switch finds it by a shift. */
struct port_context;

/* Readies a thread that has just been filled in, for its first job. */
static inline void port_prepare(struct thread *thread);
/* Whose registers the processor holds, or 0 if they are not worth saving. */
static inline struct thread *port_current(void);
/* With interrupts masked: the caller's task is gone, so its registers are no thread's from here on. */
static inline void port_forget_job(void);
/* For a thread that `waits_for` a lock, with interrupts masked. Unmasks them, and has the lock's owner run in its place. */
static inline void port_run_in_place(struct thread *owner, uint32_t saved);

/* Goes from main, for good, to the thread that is picked, or else idles. */
_Noreturn void kernel_leave_main(void);

#ifdef SOFTWARE_SCHEDULER
/* The timer counts cycles from its start, modulo 2^32. It raises the scheduler's interrupt while it is at or past the
 * alarm, also if that was set too late. */
static inline void port_start_timer(void);
static inline uint32_t port_now(void);
static inline void port_set_alarm(uint32_t time);

/* From here on, a rising edge on one of the first `count` event inputs has kernel_event called as a handler. */
static inline void port_enable_events(unsigned count);
/* In kernel_event: the input whose edge it is called for. */
static inline unsigned port_event_input(void);
#endif
#endif

#include KERNEL_PORT_FILE(processor.h)

#endif
