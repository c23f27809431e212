import { draw } from './charts.js';
import { RecentCalls } from './window.js';

const POLL_MILLIS = 1000;
const TIMEOUT_MILLIS = 5000;
const TOP_ERRORS = 6;

// From this page's own address, so that any context path, base path or port works.
const endpoint = location.origin + location.pathname.replace(/\/live$/, '');
const recent = new RecentCalls();
const byId = id => document.getElementById(id);
const percent = share => (share === null ? '–' : `${(share * 100).toFixed(1)}%`);
let order = { key: 'fault', descending: true };

/** Strings become text nodes, so a code is never read as markup. */
function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

const count = (value, tone = '') => element('td', `number ${value > 0 ? tone : ''}`, value.toLocaleString());

function mix(method) {
  const parts = ['ok', 'err', 'fault'].map(tone => {
    const part = element('span', tone);
    part.style.flexGrow = method[tone];
    return part;
  });
  return element('div', 'mix', ...parts);
}

function showTiles() {
  const minute = recent.over();
  byId('rate').textContent = minute.rate?.toFixed(1) ?? '–';
  for (const tone of ['ok', 'err', 'fault']) byId(tone).textContent = percent(minute[tone]);
}

function showErrors() {
  const errors = recent.topErrors(TOP_ERRORS);
  byId('errors').hidden = errors.length === 0;
  byId('no-errors').hidden = errors.length > 0;
  byId('errors').tBodies[0].replaceChildren(...errors.map(error => element('tr', '',
    element('td', error.fault ? 'fault' : 'err', error.code),
    element('td', '', error.name),
    element('td', '', error.fault ? 'Ours' : "The caller's"),
    count(error.lately),
    count(error.count))));
}

function showMethods() {
  const wanted = byId('filter').value.trim().toLowerCase();
  const { key, descending } = order;
  const compare = (a, b) => (key === 'name' ? a.name.localeCompare(b.name) : a[key] - b[key]);
  const methods = recent.methods
    .filter(method => [method.name, ...method.errors.map(error => error.code)].some(text => text.toLowerCase().includes(wanted)))
    .sort((a, b) => (descending ? compare(b, a) : compare(a, b)) || b.calls - a.calls);
  for (const heading of document.querySelectorAll('th[data-key]')) {
    heading.ariaSort = heading.dataset.key !== key ? null : descending ? 'descending' : 'ascending';
  }
  byId('no-match').hidden = methods.length > 0 || !wanted;
  byId('methods').tBodies[0].replaceChildren(...methods.map(method => element('tr', '',
    element('td', '', method.name),
    count(method.calls),
    count(method.ok),
    count(method.err, 'err'),
    count(method.fault, 'fault'),
    element('td', 'number', percent(method.calls ? method.faultShare : null)),
    element('td', '', mix(method)))));
}

/** Only a change is written, as a screen reader reads each one out. */
function showState(state, label, notice) {
  document.body.classList.toggle('lost', state === 'lost');
  byId('state').dataset.state = state;
  byId('notice').hidden = !notice;
  for (const [id, text] of [['state', label], ['notice', notice]]) {
    if (byId(id).textContent !== text) byId(id).textContent = text;
  }
}

function emptiness() {
  if (recent.methods.length === 0) return 'This application has no @Risky methods.';
  return recent.methods.some(method => method.calls > 0) ? '' : 'No calls yet. They appear here as they happen.';
}

async function read() {
  const response = await fetch(endpoint, {
    headers: { Accept: 'application/json' }, cache: 'no-store', signal: AbortSignal.timeout(TIMEOUT_MILLIS),
  }).catch(() => { throw new Error('The application does not answer'); });
  if (response.redirected || response.status === 401) throw new Error('Reload the page to sign in again');
  if (!response.ok) throw new Error(`The endpoint answered ${response.status}`);
  return response.json();
}

async function poll() {
  try {
    recent.add(await read(), Date.now() / 1000);
    showState('live', 'Live', emptiness());
    showTiles();
    showErrors();
    showMethods();
  } catch (failure) {
    recent.interrupt(Date.now() / 1000);
    showState('lost', 'Disconnected', `${failure.message}. These figures are the last known; the page keeps trying.`);
  }
  setTimeout(poll, POLL_MILLIS);
  draw(recent.points);
}

function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  draw(recent.points);
}

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
prefersDark.addEventListener('change', () => setTheme(prefersDark.matches));
byId('theme').addEventListener('click', () => setTheme(document.documentElement.dataset.theme !== 'dark'));
byId('filter').addEventListener('input', showMethods);
for (const heading of document.querySelectorAll('th[data-key]')) {
  heading.addEventListener('click', () => {
    const { key } = heading.dataset;
    order = { key, descending: order.key === key ? !order.descending : key !== 'name' };
    showMethods();
  });
}
setTheme(prefersDark.matches);
poll();
