// The two charts. uPlot asks for each colour when it draws, so a change of theme needs only a redraw.

const colour = (name, alpha = '') => () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`) + alpha;
const clock = seconds => new Date(seconds * 1000).toLocaleTimeString([], { hourCycle: 'h23' });

function chart(id, { series, range, format, bands = [] }) {
  const box = document.getElementById(id);
  if (!window.uPlot) {
    box.textContent = 'The charts need org.webjars.npm:uplot on the class path.';
    return () => {};
  }
  const size = () => ({ width: box.clientWidth, height: box.clientHeight });
  const axis = { stroke: colour('muted'), grid: { stroke: colour('line'), width: 1 }, ticks: { show: false } };
  const plot = new uPlot({
    ...size(),
    bands,
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { range: (_, first, last) => [Math.min(first, last - 30), last] }, y: { range } },
    axes: [
      { ...axis, size: 28, space: 90, values: (_, ticks) => ticks.map(clock) },
      { ...axis, size: 48, values: (_, ticks) => ticks.map(format) },
    ],
    series: [{}, ...series.map(line => ({ ...line, points: { show: false } }))],
  }, [[], ...series.map(() => [])], box);
  new ResizeObserver(() => plot.setSize(size())).observe(box);
  return data => plot.setData(data);
}

const drawRate = chart('rate-chart', {
  series: [{ stroke: colour('accent'), fill: colour('accent', '22'), width: 2 }],
  range: (_, least, most) => [0, Math.max(1, most * 1.15)],
  format: value => value.toLocaleString(),
});

// Stacked with faults at the bottom, where the axis can be read.
const drawShares = chart('share-chart', {
  series: ['ok', 'err', 'fault'].map(tone => ({ stroke: colour(tone), fill: colour(tone, '66'), width: 1.5 })),
  bands: [{ series: [1, 2] }, { series: [2, 3] }],
  range: () => [0, 1],
  format: value => `${Math.round(value * 100)}%`,
});

let drawn = [];

export const redraw = () => draw(drawn);

export function draw(points) {
  drawn = points;
  const times = points.map(point => point.time);
  const share = height => points.map(point => (point.ok === null ? null : height(point)));
  drawRate([times, points.map(point => point.rate)]);
  drawShares([times, share(() => 1), share(point => point.fault + point.err), share(point => point.fault)]);
}
