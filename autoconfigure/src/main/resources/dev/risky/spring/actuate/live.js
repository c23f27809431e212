// Polls the endpoint, and passes each answer to the part of the page that shows it.

import { redraw } from './charts.js';
import { byId, clock } from './dom.js';
import { searchWith, showFaults } from './faults.js';
import { showMethods, showProblems } from './methods.js';
import { showRequests } from './requests.js';

const POLL_MILLIS = 2000;
const TIMEOUT_MILLIS = 5000;

// From this page's own address, so that any context path, base path or port works.
const endpoint = location.origin + location.pathname.replace(/\/live$/, '');
let nextPoll = null;
let lastAnswer = null;

async function read(path) {
  const response = await fetch(endpoint + path, {
    headers: { Accept: 'application/json' }, cache: 'no-store', signal: AbortSignal.timeout(TIMEOUT_MILLIS),
  }).catch(() => { throw new Error('The application does not answer'); });
  if (response.redirected || response.status === 401) throw new Error('Reload the page to sign in again');
  if (!response.ok) throw Object.assign(new Error(`The endpoint answered ${response.status}`), { status: response.status });
  return response.json();
}

/** Only a change is written, as a screen reader reads each one out. */
function showState(state, label, notice = '') {
  document.body.classList.toggle('lost', state === 'lost');
  byId('state').dataset.state = state;
  byId('notice').hidden = !notice;
  for (const [id, text] of [['state', label], ['notice', notice]]) {
    if (byId(id).textContent !== text) byId(id).textContent = text;
  }
}

async function poll() {
  clearTimeout(nextPoll);
  nextPoll = null;
  try {
    const [report, faults, history] = await Promise.all(['', '/faults', '/history'].map(read));
    lastAnswer = Date.now();
    byId('started').textContent = `Started ${clock(report.startedAt)}`;
    showRequests(history.steps);
    showFaults(faults.groups);
    showProblems(report.problems);
    showMethods(report.methods);
    showState('live', 'Live');
  } catch (failure) {
    const age = lastAnswer ? ` These figures are from ${clock(lastAnswer)}.` : '';
    showState('lost', 'Disconnected', `${failure.message}.${age} The page keeps trying.`);
  }
  nextPoll = setTimeout(poll, POLL_MILLIS);
}

function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  redraw();
}

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
prefersDark.addEventListener('change', () => setTheme(prefersDark.matches));
byId('theme').addEventListener('click', () => setTheme(document.documentElement.dataset.theme !== 'dark'));
// A browser slows the timers of a hidden tab, so the page asks at once when it is shown again.
document.addEventListener('visibilitychange', () => !document.hidden && nextPoll !== null && poll());
setTheme(prefersDark.matches);
searchWith(read);
poll();
