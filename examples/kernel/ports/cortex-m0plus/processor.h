/* port.h for a Cortex-M0+. */
#define THREAD_SHIFT 7

/* Offsets in a struct thread, for switch.S. start.c checks them. */
#define THREAD_SP 32
#define THREAD_WAITS_FOR 68
#define THREAD_END_REQUEST 76

#define THUMB_STATE (1 << 24)

#ifndef __ASSEMBLER__
struct port_context {
  /* With the thread's first three words, an exception frame that starts a job. It never changes, so no job has to
   * build one. */
  uint32_t r3, r12, lr, pc, xpsr;

  uint32_t sp; /* 0 unless a job was interrupted; the registers that follow are then that job's */
  uint32_t r4_to_r11[8];
};

/* In switch.S. */
void kernel_job_starts(void);
void kernel_job_ends(void);

#define PORT_NEW_CONTEXT(id) {.lr = (uint32_t)kernel_job_ends, .pc = (uint32_t)kernel_job_starts & ~1u, .xpsr = THUMB_STATE}

static inline uint32_t port_mask(void) {
  uint32_t saved;
  __asm__ volatile("mrs %0, primask; cpsid i" : "=r"(saved) : : "memory");
  return saved;
}

/* The barrier makes sure that a waiting interrupt is taken before the next instruction. */
static inline void port_unmask(uint32_t saved) { __asm__ volatile("msr primask, %0; isb" : : "r"(saved) : "memory"); }

static inline bool port_may_switch(void) {
  uint32_t masked, exception;
  __asm__ volatile("mrs %0, primask; mrs %1, ipsr" : "=r"(masked), "=r"(exception));
  return !masked && !exception;
}

static inline void port_enable_scheduler(void) { REGISTER(NVIC_ENABLE) = 1u << SCHEDULER_IRQ; }
static inline void port_pick_again(void) { pick_again(); }

/* The switch sets it. It also starts each job from nothing, and follows `waits_for`. */
extern struct thread *volatile kernel_current;

static inline void port_prepare(struct thread *thread) { (void)thread; }
static inline struct thread *port_current(void) { return kernel_current; }
static inline void port_forget_job(void) { kernel_current = 0; }

static inline void port_run_in_place(struct thread *owner, uint32_t saved) {
  (void)owner;
  port_pick_again();
  port_unmask(saved);
}

/* Left to the compiler, two of these are inlined too late for it to lay out the scheduler's usual way well. */
static inline void port_start_timer(void) { board_timer.runs = 1; }
static inline __attribute__((always_inline)) uint32_t port_now(void) { return board_timer.now; }
#ifdef GROUPED_SCHEDULER
/* board.ld gives it a name of its own, so that scheduler_pass_on loads the address anew, and need save no register for it. */
extern volatile uint32_t port_alarm;
#else
#define port_alarm board_timer.alarm
#endif
static inline __attribute__((always_inline)) void port_set_alarm(uint32_t time) { port_alarm = time; }

static inline void port_enable_events(unsigned count) { REGISTER(NVIC_ENABLE) = ((1u << count) - 1) << FIRST_EVENT_IRQ; }

static inline unsigned port_event_input(void) {
  uint32_t exception;
  __asm__("mrs %0, ipsr" : "=r"(exception));
  return exception - 16 - FIRST_EVENT_IRQ;
}
#endif
