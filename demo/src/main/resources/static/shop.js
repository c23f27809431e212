import { sendTraffic } from './traffic.js';

const form = document.getElementById('order');
const banner = document.getElementById('banner');
const fields = [...form.querySelectorAll('[data-pointer]')];

/** Every error of the API has one shape, so this is all the error handling that the page needs. */
function showProblem({ title, detail = '', errors = [], errorId }) {
  const unplaced = [];
  for (const violation of errors) {
    const field = fields.find(candidate => candidate.dataset.pointer === violation.pointer);
    if (field) mark(field, violation.detail);
    else unplaced.push(violation.detail);
  }
  form.querySelector('[aria-invalid]')?.focus();
  if (errors.length === 0 || unplaced.length > 0) {
    announce(title, [detail, ...unplaced, errorId && `Reference: ${errorId}`].filter(Boolean).join('. '));
  }
}

function mark(field, message) {
  field.ariaInvalid = message ? 'true' : null;
  document.getElementById(`${field.name}-error`).textContent = message;
}

function announce(title, text, good = false) {
  banner.hidden = false;
  banner.classList.toggle('good', good);
  banner.querySelector('strong').textContent = title;
  banner.querySelector('span').textContent = text;
}

function order({ id, email, card, sku, quantity }) {
  return fetch('orders', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ id, email, card, items: [{ sku, quantity }] }),
  });
}

async function showProducts() {
  const products = await (await fetch('products')).json();
  const chosen = form.elements.sku.value;
  form.elements.sku.replaceChildren(...products.map(({ sku, name, price, stock }) =>
    new Option(`${name}, ${price.toFixed(2)} (${stock.toLocaleString()} in stock)`, sku, false, sku === chosen)));
}

async function whileBusy(button, work) {
  button.disabled = true;
  try {
    await work();
  } catch {
    showProblem({ title: 'No answer', detail: 'The shop cannot be reached. It is safe to try again' });
  } finally {
    button.disabled = false;
  }
  // The stock is only a hint, so a failure to refresh it must not replace the news of an order.
  await showProducts().catch(() => {});
}

let lastCart = { text: '', id: '' };

/** A cart keeps its id until it is changed, so that a double click or a retry cannot order twice. */
function cartInForm() {
  const cart = Object.fromEntries(new FormData(form));
  const text = JSON.stringify(cart);
  if (text !== lastCart.text) lastCart = { text, id: crypto.randomUUID() };
  return { ...cart, id: lastCart.id };
}

form.addEventListener('submit', event => {
  event.preventDefault();
  banner.hidden = true;
  fields.forEach(field => mark(field, ''));
  whileBusy(form.querySelector('button'), async () => {
    const response = await order(cartInForm());
    const body = await response.json();
    if (response.ok) announce(`Order ${body.id} is placed`, `A receipt for ${body.total.toFixed(2)} is on its way to ${body.email}`, true);
    else if (body.code === 'already-ordered') announce('This order is placed', 'Change the form to order again', true);
    else showProblem(body);
  });
});

document.getElementById('traffic').addEventListener('click', event =>
  whileBusy(event.target, () => sendTraffic(order, share => { document.getElementById('sent').value = share; })));

whileBusy(form.querySelector('button'), showProducts);
