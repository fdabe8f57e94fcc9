/* Generated from firmware-protocol/ by `npm run generate`. Do not edit. */
#define EDF_MAP_INTERRUPT (16)
#define EDF_MAP_JOB_END (128)
#define EDF_MAP_SWITCH_END (256)
#define EDF_MAP_IO (-2048)
#define EDF_IO_REQUEST (-1904) /* The dispatcher's REQUEST. */
#define EDF_IO_AWAIT_TASK (-1388) /* DISPATCH, but while that gives no task the processor sleeps, and reads it again at each interrupt. */
#define EDF_IO_TIME (-1024) /* TIME. */
#define EDF_IO_ALARM (-1020) /* The interrupt is high while TIME is at or past this. */
#define EDF_IO_START (-1016) /* For a software scheduler: starts TIME, as a write to TICK does, and lets ALARM and EDGES interrupt. */
#define EDF_IO_EDGES (-1012) /* A bit for each event input that has risen. Writing 1 clears it. */
#define EDF_IO_SLEEP (-1008) /* A read sleeps until the interrupt is high, and then gives EDGES. */
#define EDF_IO_AGAIN (-1004) /* Raises the interrupt, until the switch begins. */
#define EDF_IO_CONSOLE (-1000) /* Puts a byte into the trace. */
