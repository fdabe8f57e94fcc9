/* What the dispatcher's own work costs a set of tasks, from the most cycles that this export takes for each event. */

#define QUICK_CYCLES @QUICK@u /* an event input that releases no job */
#define PLAIN_CYCLES @PLAIN@u /* an event that makes no task ready or unready */
#define SHARE_CYCLES @SHARE@u /* more for a job that wakes */
#define SHARE_BIT_CYCLES @SHARE_BIT@u /* and for each bit of the longest deadline */
#define LEAP_CYCLES @LEAP@u /* to move the list's time on */
#define METER_CYCLES @METER@u /* that the meter and the interrupt lag */
#define LONGEST_BACKLOG (1u << 28)

/* Any event, with up to 1, 2, 4... tasks. */
static const uint16_t event_cycles[] = {@EVENTS@};

/* A task waits for the timers of its own lane and the more urgent ones. So a deadline that a few dozen timers
 * would use up has a lane apart, and so has one of which a timer for each slot would take much. */
static unsigned urgency_of(uint32_t deadline, uint32_t unit) {
  uint64_t cycles = (uint64_t)deadline * unit;
  uint32_t per_task = 6u * event_cycles[sizeof event_cycles / sizeof *event_cycles - 1];
  if (cycles < per_task * (EDF_SLOTS < 48 ? EDF_SLOTS : 48)) return 2;
  return cycles < 3 * per_task * EDF_SLOTS;
}

static uint32_t exit_after(uint32_t cycles) { return (cycles > EDF_SWITCH_CYCLES ? cycles : EDF_SWITCH_CYCLES) + METER_CYCLES; }

/* False if the timers could stay due for good. */
APART bool count_costs(const struct edf_set *set, struct costs *costs) {
  unsigned size = 0, bits = 0, blocking = 0;
  bool has_input = false;
  while (size + 1 < sizeof event_cycles / sizeof *event_cycles && (1u << size) < set->count) size++;
  for (uint32_t rest = costs->deadline_bits; rest; rest >>= 1) bits++;
  EACH_SHARE(share, set) {
    blocking += share->blocks;
    has_input |= share->has_input;
  }
  /* In a round, a timer, an event input and the processor each get a turn. */
  uint32_t event = event_cycles[size], others = (has_input ? event : QUICK_CYCLES) + event, round = event + others;
  uint32_t wake = blocking ? SHARE_CYCLES + SHARE_BIT_CYCLES * bits : 0;

  costs->exit = exit_after(round + wake);
  /* Its overrun can follow its sleep, but only another task can wake meanwhile. */
  costs->blocking_exit = exit_after(2 * round + (blocking > 1 ? wake : 0));
  /* A job must block again before it can wake again, which takes a turn too. */
  costs->release = round + wake / 2;
  costs->miss = PLAIN_CYCLES + others + wake / 2;
  /* A round until a timer is seen, and a round and a request until the thread that it preempts is off the bus. If that
   * ran in spare time, its turn may end too. */
  costs->once = PLAIN_CYCLES + 2 * round + 2 * event + (blocking < 4 ? blocking : 4) * wake + LEAP_CYCLES + EDF_SWITCH_CYCLES;

  costs->span = 1;
  for (unsigned passes = EDF_ADMISSION_PASSES; passes > 0; passes--) {
    uint64_t backlog = costs->once;
    EACH_SHARE(share, set) backlog += divide_up(costs->span, period_of(share)) * (costs->release + miss_of(share, costs));
    if (backlog > LONGEST_BACKLOG) break;
    uint32_t span = (uint32_t)divide_up(backlog, costs->unit);
    costs->backlog = (uint32_t)backlog;
    if (span == costs->span) return true;
    costs->span = span;
  }
  return false;
}
