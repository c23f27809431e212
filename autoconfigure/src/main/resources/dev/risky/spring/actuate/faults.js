// The groups of faults, and the search for one id.

import { byId, clock, element, fill } from './dom.js';

function facts(pairs) {
  return element('dl', '', ...pairs.filter(([, value]) => value).flatMap(([name, value]) => [element('dt', '', name), element('dd', '', value)]));
}

const title = fault => element('h3', '', fault.origin, ' ', element('span', 'fault', `${fault.status} ${fault.code}`));

export function showFaults(groups) {
  byId('no-faults').hidden = groups.length > 0;
  fill(byId('faults'), groups.map(group => element('li', '',
    element('div', 'heading', title(group), element('strong', 'fault', `${group.count.toLocaleString()}×`)),
    facts([
      ['Exception', group.exceptionClass],
      ['Routes', group.routes.join(', ')],
      ['Seen', group.count > 1 ? `${clock(group.firstSeen)} to ${clock(group.lastSeen)}` : clock(group.lastSeen)],
      ['Latest id', group.latestIds[0]],
    ]))));
}

/** People paste an id with its quotes, or the whole sentence or response that holds it. */
const idIn = text => text.match(/[0-9a-f][0-9a-f-]{15,}/gi)?.at(-1).toLowerCase() ?? text.trim();

async function lookUp(read, errorId) {
  try {
    const fault = await read(`/faults/${encodeURIComponent(errorId)}`);
    return [title(fault), facts([
      ['Exception', fault.exceptionClass ?? 'None: the method returned this error'],
      ['Route', fault.route],
      ['Time', clock(fault.time)],
      ['Id', fault.errorId],
    ])];
  } catch (failure) {
    return [element('p', '', failure.status === 404 || failure.status === 400
      ? 'This instance does not know that id. It may be from another instance, from before a restart, or too old. The log has it.'
      : `${failure.message}.`)];
  }
}

export function searchWith(read) {
  byId('search').addEventListener('submit', async event => {
    event.preventDefault();
    const errorId = idIn(byId('error-id').value);
    byId('found').replaceChildren(...(errorId ? await lookUp(read, errorId) : []));
  });
}
