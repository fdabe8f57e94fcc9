/* port.h for the system on a chip: a PicoRV32 with a bank of registers for each thread. Writing tp picks the bank. */
#define THREAD_SHIFT 6

/* Offsets in a struct thread, for switch.S. start.c checks them. */
#define THREAD_ARGUMENT 0
#define THREAD_JOB 4
#define THREAD_STACK_END 8
#define THREAD_BANK 12
#define THREAD_END_REQUEST 24

/* tp is this + n in the bank of thread n. In the kernel's, which has main and the handlers, it lacks that bit. */
#define BANK_OF_0 1024

#ifndef __ASSEMBLER__
struct port_context {
  uint32_t bank;
};

#define PORT_NEW_CONTEXT(id) {BANK_OF_0 + (id)}

/* PicoRV32's `maskirq`, which gives the mask that it replaces. */
static inline uint32_t port_swap_mask(uint32_t mask) {
  uint32_t saved;
  __asm__ volatile(".insn r 0x0b, 0, 3, %0, %1, x0" : "=r"(saved) : "r"(mask) : "memory");
  return saved;
}

static inline uint32_t port_mask(void) { return port_swap_mask(UINT32_MAX); }
static inline void port_unmask(uint32_t saved) { port_swap_mask(saved); }

static inline uint32_t port_bank(void) {
  uint32_t bank;
  __asm__ volatile("mv %0, tp" : "=r"(bank));
  return bank;
}

static inline bool port_may_switch(void) {
  uint32_t saved = port_mask();
  port_unmask(saved);
  return saved != UINT32_MAX && port_bank() & BANK_OF_0;
}

static inline void port_enable_scheduler(void) {}
static inline void port_pick_again(void) { REGISTER(EDF_IO_AGAIN) = 1; }

/* In start.c and switch.S. */
struct thread *bank_thread(void);
void bank_prepare(struct thread *thread), bank_leave(void), bank_lend(struct thread *owner);

static inline void port_prepare(struct thread *thread) { bank_prepare(thread); }
static inline struct thread *port_current(void) { return bank_thread(); }
static inline void port_forget_job(void) { bank_leave(); }

static inline void port_run_in_place(struct thread *owner, uint32_t saved) {
  (void)saved;
  bank_lend(owner);
}

static inline void port_start_timer(void) { REGISTER(EDF_IO_START) = 1; }
static inline __attribute__((always_inline)) uint32_t port_now(void) { return REGISTER(EDF_IO_TIME); }
static inline __attribute__((always_inline)) void port_set_alarm(uint32_t time) { REGISTER(EDF_IO_ALARM) = time; }

extern unsigned port_edge;

/* They are all on once the timer is. */
static inline void port_enable_events(unsigned count) { (void)count; }
static inline unsigned port_event_input(void) { return port_edge; }
#endif
