// Runs the SoC of soc.py under Verilator, and prints what its VexRiscv executes. It knows nothing of the scheduler.
// Standard input has the numbers of `Job`. The file "ram" is the memory, before the run and after it.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <iostream>
#include <map>
#include <set>

#include "Vsim.h"
#include "Vsim__Syms.h"

struct Job {
  int64_t until;  // in cycles from the kernel's start
  uint32_t halt, trap;  // the switch lies between these
  uint32_t idle, idle_end, work, work_returns, work_end;
  std::map<int64_t, int> events;  // the levels of the event inputs, from each time on
};

enum Doing { KERNEL, IDLE, WORK };

// For main, which may never start the kernel.
const int64_t MOST_CYCLES_BEFORE_START = 20000000;
const int SP = 2;

static bool transfer(void *ram, size_t bytes, bool writes) {
  FILE *file = fopen("ram", writes ? "wb" : "rb");
  return file && (writes ? fwrite(ram, bytes, 1, file) : fread(ram, bytes, 1, file)) == 1 && fclose(file) == 0;
}

int main() {
  Job job;
  std::cin >> job.until >> job.halt >> job.trap >> job.idle >> job.idle_end >> job.work >> job.work_returns >> job.work_end;
  for (int64_t time; std::cin >> time;) std::cin >> job.events[time];

  Vsim soc;
  auto &cpu = *soc.sim->VexRiscv;
  auto &ram = soc.sim->main_ram;
  if (!transfer(&ram[0], sizeof ram, false)) return 1;
  soc.serial_source_ready = 1;

  // A cycle is work or sleep only between two instructions that both are. So the kernel pays for each way in and out.
  Doing doing = KERNEL;
  int64_t time = -MOST_CYCLES_BEFORE_START, from = 0, to = 0, traps = 0, waited = 0, longest_wait = 0;
  uint32_t sp = 0, last_sp = 0;
  std::set<uint32_t> stack_pointers;
  bool has_halted = false;
  const auto end_stretch = [&](bool is_last) {
    if (doing == IDLE) printf("idle %ld %ld\n", from, to);
    if (doing == WORK) printf("work %ld %ld %u %d\n", from, to, sp, is_last);
    doing = KERNEL;
  };
  const auto cycle = [&] {
    if (soc.serial_source_valid) printf("print %d\n", soc.serial_source_data);
    for (const int level : {1, 0}) {
      soc.sys_clk = level;
      soc.eval();
    }
  };

  // The kernel's start makes the next cycle time 0. So time -1 is reached only if it never starts.
  for (soc.eval(); time != -1 && time < job.until && !has_halted; time++) {
    if (job.events.count(time)) soc.events = job.events[time];
    waited = soc.asks && !soc.dispatches && time >= 0 ? waited + 1 : 0;
    longest_wait = std::max(longest_wait, waited);
    if (cpu.lastStageIsFiring) {
      const uint32_t pc = cpu.lastStagePc;
      const Doing does = pc >= job.idle && pc < job.idle_end ? IDLE : pc >= job.work && pc < job.work_end ? WORK : KERNEL;
      if (does != doing) {
        end_stretch(false);
        from = time;
      }
      doing = does;
      to = time + 1;
      if (pc == job.work_returns) end_stretch(true);
      if (cpu.lastStageRegFileWrite_valid && cpu.lastStageRegFileWrite_payload_address == SP)
        sp = cpu.lastStageRegFileWrite_payload_data;
      if (sp != last_sp && (pc < job.trap || pc > job.halt)) stack_pointers.insert(last_sp = sp);
      traps += pc == job.trap;
      has_halted = pc == job.halt;
    }
    if (soc.starts && time < 0) time = -1;
    cycle();
  }
  // The last characters are still in the UART's queue.
  for (int left = 64; has_halted && left > 0; left--) cycle();
  to = time;
  end_stretch(false);
  for (const uint32_t seen : stack_pointers) printf("sp %u\n", seen);
  printf("end %d %ld %ld\n", has_halted, traps, longest_wait);
  return !transfer(&ram[0], sizeof ram, true);
}
