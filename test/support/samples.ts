export const simso = (
  tasks,
  { processors = '<processor id="1" speed="1.0"/>', policy = 'EDF_mono' } = {},
) => `<?xml version="1.0" ?>
<simulation cycles_per_ms="1000" duration="1" etm="wcet">
<sched class="simso.schedulers.${policy}" overhead="0"/>
<processors>${processors}</processors>
<tasks>
<field name="priority" type="int"/>
${tasks}
</tasks>
</simulation>`;

export const SIMSO =
  simso(`<task name="a &amp; b" WCET="0.5004" period="2" deadline="1.9" activationDate="1" abort_on_miss="no"/>
<task name="alarm" task_type="Sporadic" WCET="1" period="10" deadline="4" list_activation_dates="3, 9.5" abort_on_miss="no"/>`);

export const RT_APP = `{
  /* two workers */
  "tasks": {
    "worker": { "instance": 2, "dl-runtime": 100, "dl-period": 1000, "dl-deadline": 800, "delay": 50, "run": 100, },
    "none": { "instance": 0, "dl-runtime": 1, "dl-period": 2 },
    "shell": { "policy": "SCHED_OTHER", "run": 5 },
  },
  "global": { "default_policy": "SCHED_DEADLINE" }
}`;
