// Turns the endpoint's counts since start-up into what happened lately.

const MINUTE = 60;
const SMOOTHING = 5;
const CHARTED = 5 * MINUTE;

const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);

/** Here an err is the caller's doing; an Err that is our fault counts with what was thrown. */
function describe({ className, method, ok, err, thrown, errors }) {
  const name = `${className}.${method}`;
  const seen = [...errors, { code: '(thrown)', fault: true, count: thrown }]
    .filter(error => error.count > 0)
    .map(error => ({ ...error, name, key: JSON.stringify([name, error.code, error.fault]) }));
  const fault = sum(seen, error => (error.fault ? error.count : 0));
  const calls = ok + err + thrown;
  return { name, calls, ok, err: calls - ok - fault, fault, faultShare: calls && fault / calls, errors: seen };
}

function between(from, to) {
  const calls = to.calls - from.calls;
  const share = key => (calls > 0 ? (to[key] - from[key]) / calls : null);
  return { rate: to.time > from.time ? calls / (to.time - from.time) : null, ok: share('ok'), err: share('err'), fault: share('fault') };
}

export class RecentCalls {
  methods = [];
  points = [];
  #samples = [];

  add(report, time) {
    this.methods = report.methods.map(describe);
    const sample = { time, errors: new Map(this.#errors().map(error => [error.key, error.count])) };
    for (const key of ['calls', 'ok', 'err', 'fault']) sample[key] = sum(this.methods, method => method[key]);
    // Counts only fall when the application has restarted.
    if (sample.calls < this.#samples.at(-1)?.calls) this.#samples = [];
    this.#samples = [...this.#samples.filter(old => old.time >= time - MINUTE), sample];
    this.#chart({ time, ...this.over(SMOOTHING) });
  }

  /** Leaves a gap, so that no line is drawn through what is not known. */
  interrupt(time) {
    this.#samples = [];
    this.#chart({ time, rate: null, ok: null, err: null, fault: null });
  }

  over(seconds = MINUTE) {
    const now = this.#samples.at(-1);
    return between(this.#samples.find(sample => sample.time >= now.time - seconds), now);
  }

  /** What is failing now comes first, and a fault before a refusal. */
  topErrors(limit) {
    const before = this.#samples[0].errors;
    return this.#errors()
      .map(error => ({ ...error, lately: error.count - (before.get(error.key) ?? 0) }))
      .sort((a, b) => (b.lately > 0) - (a.lately > 0) || b.fault - a.fault || b.lately - a.lately || b.count - a.count)
      .slice(0, limit);
  }

  #errors() {
    return this.methods.flatMap(method => method.errors);
  }

  #chart(point) {
    this.points = [...this.points.filter(old => old.time >= point.time - CHARTED), point];
  }
}
