// Reads the time and the values at one place of the signals: under the pointer, or by the arrow keys.
'use strict';

/** `traces` have a label, and `low` and `high` for each of the `times`. */
function signalNumbers(view, times, traces) {
  const sides = view.run === 1 ? {low: ''} : {low: ', lowest', high: ', highest'};
  const cells = cell => traces.flatMap(trace => Object.keys(sides).map(side => cell(trace, side)));
  return [[view.label, ...cells((trace, side) => `${trace.label}${sides[side]} (${view.unit})`)],
    ...times.map((time, index) => [Number(time.toFixed(6)), ...cells((trace, side) => trace[side][index])])];
}

/** Puts the rows of a stack under one cursor. */
function withReadout(view, rows, times, traces) {
  const words = el('output', {class: 'readout'}, 'Point at a signal to read its values, or select it and use the arrow keys.');
  const charts = rows.map(row => plots.get(row.lastChild));
  let at = -1;
  const show = index => {
    at = Math.max(0, Math.min(times.length - 1, index));
    const value = ({low, high}) => low[at] == null ? 'missing' : view.run === 1 ? tick(low[at]) : `${short(low[at])} to ${short(high[at])}`;
    const millis = Math.round(Date.parse(view.origin) + 1e3 * times[at]);
    replace(words, el('strong', {}, `${Number(times[at].toFixed(6))} s`,
      view.zone && ` (${secondOf(millis, view.zone).slice(-8)}.${String(millis % 1e3).padStart(3, '0')})`), `, in ${view.unit}: `,
    traces.map(trace => [el('span', {}, `${trace.label} = ${value(trace)}`), ' ']));
    // A row that is being dragged over keeps its own cursor.
    for (const chart of charts.filter(each => !each.over.matches(':hover'))) chart.setCursor({left: chart.valToPos(times[at], 'x'), top: 0});
  };
  const point = event => {
    const time = charts[0].posToVal(event.clientX - charts[0].over.getBoundingClientRect().left, 'x');
    show(times.findLastIndex(each => each <= time + (view.run === 1 ? view.step / 2 : 0)));
  };
  const step = event => {
    const next = {ArrowRight: at + 1, ArrowLeft: at - 1, PageDown: at + 50, PageUp: at - 50, Home: 0, End: Infinity}[event.key];
    if (next == null) return;
    event.preventDefault();
    show(next);
  };
  return [el('div', {class: 'signals', tabindex: 0, name: 'signals', role: 'group', 'aria-label': 'Signals. The arrow keys read their values',
    onpointermove: point, onpointerdown: point, onkeydown: step}, rows), words, numbers('Signals', () => signalNumbers(view, times, traces))];
}
