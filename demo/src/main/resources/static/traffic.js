// One round a second: a tab in the background gets no faster timer.
const ROUNDS = 40;
const REQUESTS_PER_ROUND = 6;
const OUTAGE = { from: 14, to: 24 };

export async function sendTraffic(order, showProgress) {
  const good = { email: 'traffic@example.com', card: '4242', sku: 'B-02', quantity: 1 };
  for (let round = 0; round < ROUNDS; round++) {
    const paying = round >= OUTAGE.from && round < OUTAGE.to ? { ...good, card: 'down' } : good;
    const mix = [
      ...Array(7).fill(() => order(paying)),
      () => fetch('products/C-33'),
      () => fetch('products/B-02'),
      () => fetch('products/Z-00'),
      () => fetch('orders/0'),
      () => order({ ...good, sku: 'A-17', quantity: 3 }),
      () => order({ ...good, card: 'declined' }),
      () => order({ ...good, quantity: 0 }),
    ];
    const requests = Array.from({ length: REQUESTS_PER_ROUND }, () => mix[Math.floor(Math.random() * mix.length)]());
    await Promise.all([...requests.map(async response => (await response).text()), new Promise(done => setTimeout(done, 1000))]);
    showProgress((round + 1) / ROUNDS);
  }
}
