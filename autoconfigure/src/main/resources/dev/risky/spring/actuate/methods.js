// The tables of methods and of problems, which count since start-up.

import { byId, count, element, fill, percent } from './dom.js';

const TOP_PROBLEMS = 10;

let methods = [];
let order = { key: 'fault', descending: true };

/** Here an err is the caller's doing. An Err with a 5xx status counts as a fault, with what was thrown. */
function describe({ className, method, ok, err, thrown, errors }) {
  const seen = errors.filter(error => error.count > 0);
  const fault = seen.reduce((total, error) => total + (error.fault ? error.count : 0), thrown);
  const calls = ok + err + thrown;
  return { name: `${className}.${method}`, calls, ok, err: calls - ok - fault, fault, faultShare: calls && fault / calls, seen };
}

function drawMethods() {
  const wanted = byId('filter').value.trim().toLowerCase();
  const { key, descending } = order;
  const compare = (a, b) => (key === 'name' ? a.name.localeCompare(b.name) : a[key] - b[key]);
  const shown = methods
    .filter(method => [method.name, ...method.seen.map(error => error.code)].some(text => text.toLowerCase().includes(wanted)))
    .sort((a, b) => (descending ? compare(b, a) : compare(a, b)) || b.calls - a.calls);
  for (const heading of document.querySelectorAll('th[data-key]')) {
    heading.ariaSort = heading.dataset.key !== key ? null : descending ? 'descending' : 'ascending';
  }
  byId('no-match').hidden = shown.length > 0;
  byId('no-match').textContent = methods.length > 0 ? 'No method matches the filter.' : 'This application has no @Risky methods.';
  fill(byId('methods').tBodies[0], shown.map(method => element('tr', '',
    element('td', '', method.name),
    count(method.calls, '', 'roomy'),
    count(method.ok),
    count(method.err, 'err'),
    count(method.fault, 'fault'),
    element('td', 'number roomy', percent(method.fault / method.calls)))));
}

export function showMethods(reported) {
  methods = reported.map(describe);
  drawMethods();
}

export function showProblems(problems) {
  const isFault = problem => problem.status >= 500;
  const top = [...problems].sort((a, b) => isFault(b) - isFault(a) || b.count - a.count).slice(0, TOP_PROBLEMS);
  byId('problems').hidden = top.length === 0;
  byId('no-problems').hidden = top.length > 0;
  fill(byId('problems').tBodies[0], top.map(problem => element('tr', '',
    element('td', isFault(problem) ? 'fault' : 'err', `${problem.status} ${problem.code}`),
    element('td', '', problem.route === 'UNKNOWN' ? 'No route' : problem.route),
    count(problem.count))));
}

byId('filter').addEventListener('input', drawMethods);
for (const heading of document.querySelectorAll('th[data-key]')) {
  heading.addEventListener('click', () => {
    const { key } = heading.dataset;
    order = { key, descending: order.key === key ? !order.descending : key !== 'name' };
    drawMethods();
  });
}
