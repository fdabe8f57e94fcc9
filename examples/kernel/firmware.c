/* A motor controller. Its loop waits for a transfer in each job, a radio switches it to a faster mode, and a logger
 * prints in the background. */
#include "board.h"
#include "kernel.h"

#define US 48u
#define MS (1000 * US)
#define UNUSED __attribute__((unused))

enum { RADIO /* event input 0 */, SENSOR, CONTROL, SUPERVISOR, LOGGER, TASKS };

/* After a wait, the loop has the share of its budget that the time to its deadline is of the period. */
static const struct edf_task cruising = {.budget = 200 * US, .deadline = MS, .period = MS, .blocks = true, .keeps_phase = true};
static const struct edf_task landing = {.budget = 150 * US, .deadline = MS / 2, .period = MS / 2};

/* A message is the time in tenths of a millisecond, and one of these. */
enum news { STEERED, SENSOR_IS_SILENT, LANDING, STILL_CRUISING, KINDS };
static uint32_t backlog[16];
static struct kernel_queue journal = KERNEL_QUEUE(backlog);

/* It never waits: if the logger has fallen behind, the message is lost and the deadline is not. */
static void tell(enum news news, uint32_t time) { kernel_send(&journal, time / (MS / 10) * KINDS + news, 0); }

/* This stands in for a DMA engine and its interrupt handler, which would make the same call. */
static void sensor(UNUSED uint32_t argument) {
  kernel_sleep(150 * US);
  kernel_notify(CONTROL);
}

static uint32_t loops;

static void control(UNUSED uint32_t argument) {
  uint32_t began = kernel_now();
  kernel_release(SENSOR);
  tell(kernel_wait(300 * US) == EDF_OK ? STEERED : SENSOR_IS_SILENT, began);
  loops++;
}

static struct kernel_semaphore commands;

/* Admission is too slow for a handler with a deadline, so it only passes the command on. */
static void radio(UNUSED uint32_t argument) { kernel_give(&commands); }

static void supervisor(UNUSED uint32_t argument) {
  kernel_take(&commands, KERNEL_FOREVER);
  bool is_quick_enough = kernel_used(CONTROL) <= loops * (landing.budget / 2);
  bool has_changed = is_quick_enough && kernel_change(CONTROL, &landing) == EDF_OK;
  tell(has_changed ? LANDING : STILL_CRUISING, kernel_now() / MS * MS);
}

static void print(const char *text) {
  while (*text) board_console = *text++;
}

static void print_number(uint32_t number) {
  if (number > 9) print_number(number / 10);
  board_console = '0' + number % 10;
}

static void logger(UNUSED uint32_t argument) {
  static const char *const texts[KINDS] = {"steered\n", "the sensor is silent\n", "landing\n", "still cruising\n"};
  uint32_t message;
  kernel_receive(&journal, &message, KERNEL_FOREVER);
  print_number(message / KINDS / 10);
  print(".");
  print_number(message / KINDS % 10);
  print(" ms: ");
  print(texts[message % KINDS]);
}

#define STACK_WORDS ((KERNEL_STACK_BYTES + 128) / 8)
static uint64_t stacks[TASKS][STACK_WORDS];

static bool create(unsigned id, void (*job)(uint32_t), struct edf_task times) {
  struct kernel_task task = {times, job, 0, stacks[id] + STACK_WORDS};
  return (times.budget ? kernel_create(id, &task) : kernel_create_background(id, &task)) == EDF_OK;
}

int main(void) {
  if (kernel_open() == EDF_OK && create(CONTROL, control, cruising) &&
      create(SENSOR, sensor, (struct edf_task){.budget = 40 * US, .deadline = 250 * US, .period = 250 * US, .sporadic = true, .blocks = true}) &&
      create(RADIO, radio, (struct edf_task){.budget = 50 * US, .deadline = 2 * MS, .period = 5 * MS, .sporadic = true}) &&
      create(SUPERVISOR, supervisor, (struct edf_task){0}) && create(LOGGER, logger, (struct edf_task){0}))
    kernel_start();
  return 1;
}
