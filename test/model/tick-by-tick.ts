/** The events of EDF up to `until`, by looking at every job in every tick. It shares nothing with the model. */
export function tickByTick(tasks, onMiss, until) {
  const events = [];
  const backlogs = tasks.map(() => []);
  let [turns, running] = [0, undefined];
  const earliest = () =>
    backlogs.flatMap(([oldest]) => oldest ?? []).sort((a, b) => a.due - b.due || a.turn - b.turn)[0];
  const end = ({ task }) => {
    backlogs[task].shift();
    if (backlogs[task].length > 0) backlogs[task][0].turn = turns++;
  };

  for (let time = 0; time <= until; time++) {
    const tell = (type, { task }) => events.push({ time, type, task });
    // A job without work ends in the instant of its release, but after its dispatch.
    for (let pass = 0; pass === 0 || running?.left === 0; pass++) {
      for (let job = earliest(); job?.left === 0; job = earliest()) {
        tell('complete', job);
        end(job);
      }
      if (pass === 0) {
        for (const job of backlogs.flat().filter(({ due }) => due === time)) {
          tell('miss', job);
          if (onMiss === 'abort') end(job);
        }
        for (const [task, { wcet, deadline, period, releases }] of tasks.entries())
          for (const first of releases) {
            if (period === null ? time !== first : time < first || (time - first) % period !== 0) continue;
            backlogs[task].push({ task, due: time + deadline, left: wcet, turn: turns++ });
            tell('release', { task });
          }
      }
      const chosen = earliest();
      if (chosen && chosen !== running) tell('dispatch', chosen);
      running = chosen;
    }
    if (running) running.left--;
  }
  return events;
}
