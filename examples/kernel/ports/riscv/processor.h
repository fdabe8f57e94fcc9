/* port.h for a 32-bit RISC-V processor in machine mode. Of its CSRs it needs mstatus, mtvec, mepc and mcause. */
#if __riscv_xlen != 32 || defined(__riscv_flen)
#error "this port saves 32-bit integer registers only: build for RV32I or RV32E, without F or D"
#endif

#define THREAD_SHIFT 6

/* Offsets in a struct thread, for switch.S. start.c checks them. */
#define THREAD_ARGUMENT 0
#define THREAD_JOB 4
#define THREAD_STACK_END 8
#define THREAD_SP 12
#define THREAD_WAITS_FOR 16
#define THREAD_END_REQUEST 24

#define MSTATUS_MIE 8

#ifndef __ASSEMBLER__
struct port_context {
  uint32_t sp; /* 0 unless a job was interrupted; its registers are then on its stack, from here up */
};

#define PORT_NEW_CONTEXT(id) {0}

/* Not every board lets a program raise an interrupt, so port_pick_again sets this, and unmasking calls the switch. */
extern uint32_t port_must_pick;
void port_switch(void);

static inline uint32_t port_mask(void) {
  uint32_t status;
  __asm__ volatile("csrrci %0, mstatus, %1" : "=r"(status) : "i"(MSTATUS_MIE) : "memory");
  return status & MSTATUS_MIE;
}

static inline void port_unmask(uint32_t saved) {
  __asm__ volatile("" : : : "memory");
  if (saved && port_must_pick) port_switch();
  else __asm__ volatile("csrs mstatus, %0" : : "r"(saved) : "memory");
}

static inline bool port_may_switch(void) {
  uint32_t status;
  __asm__ volatile("csrr %0, mstatus" : "=r"(status));
  return status & MSTATUS_MIE;
}

static inline void port_enable_scheduler(void) { board_enable_interrupt(SCHEDULER_IRQ); }
static inline void port_pick_again(void) { port_must_pick = 1; }

/* The switch sets it. It also starts each job from nothing, and follows `waits_for`. */
extern struct thread *volatile kernel_current;

/* In start.c. */
void port_align_stack(struct thread *thread);

static inline void port_prepare(struct thread *thread) { port_align_stack(thread); }
static inline struct thread *port_current(void) { return kernel_current; }
static inline void port_forget_job(void) { kernel_current = 0; }

static inline void port_run_in_place(struct thread *owner, uint32_t saved) {
  (void)owner;
  (void)saved;
  port_switch();
}

#ifdef SOFTWARE_SCHEDULER
static inline void port_start_timer(void) { board_timer.runs = 1; }
static inline __attribute__((always_inline)) uint32_t port_now(void) { return board_timer.now; }
static inline __attribute__((always_inline)) void port_set_alarm(uint32_t time) { board_timer.alarm = time; }

extern unsigned port_edge;

static inline void port_enable_events(unsigned count) {
  (void)count;
  board_enable_interrupt(EDGES_IRQ);
}

static inline unsigned port_event_input(void) { return port_edge; }
#endif
#endif
