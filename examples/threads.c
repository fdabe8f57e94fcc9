/* A program to start from: edf exec examples/threads.c --until 50ms
 * kernel.h has the calls, and docs/threads.md the rest. All times are in clock cycles. */
#include "board.h"
#include "kernel.h"

#define US (BOARD_CLOCK_HZ / 1000000)
#define MS (BOARD_CLOCK_HZ / 1000)

/* A rising edge on event input k releases task k, so the button's task is 0. */
enum { BUTTON, SENSOR, LOGGER, THREADS };

/* A message is the time, whose lowest bit says what happened. */
static uint32_t backlog[8];
static struct kernel_queue messages = KERNEL_QUEUE(backlog);

/* A task's function is called once for each job, with the task's argument. */
static void tell(uint32_t is_button) { kernel_send(&messages, (kernel_now() & ~1u) | is_button, 0); }

static void print(const char *text) {
  while (*text) board_console = *text++;
}

static void print_number(uint32_t number) {
  if (number > 9) print_number(number / 10);
  board_console = '0' + number % 10;
}

/* Printing is slow, so it is left to the time that no deadline needs. */
static void log_one(uint32_t unused) {
  uint32_t message;
  kernel_receive(&messages, &message, KERNEL_FOREVER);
  print_number(message / MS);
  print(message & 1 ? " ms: button\n" : " ms: sensor\n");
}

#define STACK_WORDS ((KERNEL_STACK_BYTES + 256) / 8)
static uint64_t stacks[THREADS][STACK_WORDS];

int main(void) {
  struct kernel_task button = {{.budget = 200 * US, .deadline = MS, .period = 20 * MS, .sporadic = true}, tell, 1, stacks[BUTTON] + STACK_WORDS};
  struct kernel_task sensor = {{.budget = 200 * US, .deadline = 2 * MS, .period = 10 * MS}, tell, 0, stacks[SENSOR] + STACK_WORDS};
  struct kernel_task logger = {{0}, log_one, 0, stacks[LOGGER] + STACK_WORDS};

  enum edf_result result = kernel_open();
  if (result == EDF_OK) result = kernel_create(BUTTON, &button);
  if (result == EDF_OK) result = kernel_create(SENSOR, &sensor);
  if (result == EDF_OK) result = kernel_create_background(LOGGER, &logger);
  if (result == EDF_OK) kernel_start();
  return result;
}
