// Small helpers that every part of the page uses.

export const byId = id => document.getElementById(id);
export const percent = share => (Number.isFinite(share) ? `${(share * 100).toFixed(1)}%` : '–');

/** Shows the date too, unless it is today's. */
export function clock(time) {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return isToday ? date.toLocaleTimeString([], { hourCycle: 'h23' }) : date.toLocaleString([], { hourCycle: 'h23' });
}

/** Strings become text nodes, so a code is never read as markup. */
export function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

export const count = (value, tone = '', more = '') => element('td', `number ${more} ${value > 0 ? tone : ''}`, value.toLocaleString());

/** Replaces only the children that have changed, so that a selection and a screen reader keep their place. */
export function fill(parent, children) {
  children.forEach((child, index) => {
    const old = parent.children[index];
    if (!old) parent.append(child);
    else if (!old.isEqualNode(child)) old.replaceWith(child);
  });
  while (parent.children.length > children.length) parent.lastElementChild.remove();
}
