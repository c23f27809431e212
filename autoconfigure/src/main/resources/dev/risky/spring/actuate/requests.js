// The tiles and the charts. Each figure comes from one answer of the server, so a restart or a gap cannot falsify it.

import { draw } from './charts.js';
import { byId, clock, percent } from './dom.js';

const TONES = ['ok', 'err', 'fault'];
const MINUTE = 60;

const total = step => step.ok + step.err + step.fault;
const end = step => Date.parse(step.start) + step.seconds * 1000;

function add(steps) {
  const sum = key => steps.reduce((found, step) => found + step[key], 0);
  return { start: steps[0].start, seconds: sum('seconds'), ok: sum('ok'), err: sum('err'), fault: sum('fault') };
}

/** The fewest of the latest steps that cover a minute, or all of them in the first minute. */
function lately(steps) {
  let first = steps.length - 1;
  while (first > 0 && add(steps.slice(first)).seconds < MINUTE) first--;
  return add(steps.slice(first));
}

function showTiles(steps) {
  const recent = steps.length > 0 ? lately(steps) : null;
  byId('period').textContent = recent
    ? `Requests in the ${Math.ceil(recent.seconds)} seconds up to ${clock(end(steps.at(-1)))}`
    : 'Requests are not counted, since no meter registry keeps totals';
  byId('rate').textContent = recent?.seconds >= 1 ? (total(recent) / recent.seconds).toFixed(1) : '–';
  for (const tone of TONES) {
    byId(tone).textContent = percent(recent && recent[tone] / total(recent));
    byId(`${tone}-count`).textContent = (recent?.[tone] ?? 0).toLocaleString();
  }
}

/** Each step is drawn from its start to its end. One that has only just begun joins the step before it. */
function points(steps) {
  const joins = steps.length > 1 && steps.at(-1).seconds < 5;
  const drawn = joins ? [...steps.slice(0, -2), add(steps.slice(-2))] : steps;
  return drawn.flatMap(step => {
    const share = tone => (total(step) > 0 ? step[tone] / total(step) : null);
    const point = { rate: total(step) / Math.max(step.seconds, 1), ok: share('ok'), err: share('err'), fault: share('fault') };
    return [{ ...point, time: Date.parse(step.start) / 1000 }, { ...point, time: end(step) / 1000 - 0.01 }];
  });
}

export function showRequests(steps) {
  showTiles(steps);
  draw(points(steps));
}
