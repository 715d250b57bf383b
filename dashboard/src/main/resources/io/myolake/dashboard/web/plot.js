// Plots by uPlot, which fit their place and are freed when they leave the page.
'use strict';

/** Okabe and Ito's colours, which people with any colour vision can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#1c2733', '#8c7a00'];
const AXIS = 84;
const CHANNELS = 8;
const colour = index => COLOURS[index % COLOURS.length];

const plots = new Map();
const unfitted = [];

/** All widths are read first, so that the page is laid out once. */
function fit(nodes) {
  for (const [chart, width] of nodes.map(node => [plots.get(node), node.clientWidth])) {
    if (chart && width > 0 && chart.width !== width) chart.setSize({width, height: chart.height});
  }
}

const fitter = new ResizeObserver(entries => requestAnimationFrame(() => {
  fit(entries.map(entry => entry.target));
  for (const [node, chart] of plots) {
    if (!node.isConnected) {
      chart.destroy();
      fitter.unobserve(node);
      plots.delete(node);
    }
  }
}));

const tick = value => value == null ? '' : Math.abs(value) >= 1e6 || (value !== 0 && Math.abs(value) < 1e-3)
  ? Number(value.toPrecision(3)).toExponential() : String(Number(value.toPrecision(7)));

function chart(description, options, data) {
  const node = el('div', {role: 'img', 'aria-label': description});
  // uPlot draws in a microtask. This one comes before it, so that the first drawing has the right width.
  if (unfitted.push(node) === 1) queueMicrotask(() => fit(unfitted.splice(0)));
  plots.set(node, new uPlot({width: 160, ...options}, data, node));
  fitter.observe(node);
  return node;
}

const axis = (label, more) => ({
  label, labelSize: 20, labelFont: '12px system-ui', font: '12px system-ui', stroke: '#55626f',
  grid: {stroke: '#e9edf1', width: 1}, values: (_, values) => values.map(tick), ...more});

/**
 * Lines over one x. Each of `series` has a label and values. `x.dates` takes a local time as seconds since 1970, `x.names` has a name for each of 1, 2 and so on,
 * and `x.dots` leaves the points unjoined.
 */
function lines(title, x, y, series) {
  const few = x.values.length <= 120;
  const [low, high] = [x.values[0] ?? 0, x.values.at(-1) ?? 0];
  const margin = Math.max(x.dates ? 43200 : 0.5, (high - low) / 40);
  const words = value => x.dates ? minuteOf(value * 1e3) : x.names?.[value - 1] ?? value;
  return el('figure', {}, el('figcaption', {}, title), chart(`${title}: ${y.label} by ${x.label}`, {
    height: 230,
    tzDate: seconds => uPlot.tzDate(new Date(seconds * 1e3), 'Etc/UTC'),
    cursor: {drag: {x: false}},
    scales: {x: {time: !!x.dates, range: x.range ?? [low - margin, high + margin]}, y: y.range ? {range: y.range} : {}},
    axes: [
      axis(x.label, {size: 32, ...(x.steps || x.names) && {incrs: [1, 2, 5, 10, 20, 50, 100, 1000]},
        ...x.names && {space: 8 * Math.min(16, Math.max(...x.names.map(name => name.length))) + 12, values: (_, values) => values.map(value => x.names[value - 1] ?? '')},
        ...x.dates && {space: 90, incrs: [1, 2, 7, 14, 30, 91, 365].map(days => days * 86400), values: (_, values) => values.map(time => dayOf(time * 1e3))}}),
      axis(y.label, {size: AXIS - 20})],
    series: [
      {label: ' ', value: (_, value) => value == null ? '' : x.dates || x.names ? words(value) : tick(value)},
      ...series.map((each, index) => ({
        label: each.label, stroke: colour(index), width: 1.5, spanGaps: true, ...x.dots && {paths: () => null},
        points: {show: few || !!x.dots, size: few ? 6 : 3, fill: colour(index)}, value: (_, value) => short(value) ?? ''}))],
  }, [x.values, ...series.map(each => each.values)]),
  numbers(title, () => [[x.label, ...series.map(each => `${each.label}: ${y.label}`)],
    ...x.values.map((value, index) => [words(value), ...series.map(each => each.values[index])])]));
}

/** A line that goes to the lowest and the highest sample of each point. */
const zigzag = ({low, high}) => low.flatMap((value, index) => [value, high[index]]);
const doubled = times => times.flatMap(time => [time, time]);

/** Draws such a line as a filled column for each point, which takes a fraction of a stroke's time. */
function band(plotted, series) {
  const [times, values] = [plotted.data[0], plotted.data[series]];
  const fill = new Path2D();
  for (let at = 0; at < times.length; at += 2) {
    if (values[at] == null) continue;
    const [left, right] = [at, at + 2].map(index => Math.round(plotted.valToPos(times[index] ?? times[at], 'x', true)));
    // Each column reaches to the one before.
    const top = plotted.valToPos(Math.max(values[at + 1], values[at - 2] ?? -Infinity), 'y', true);
    const bottom = plotted.valToPos(Math.min(values[at], values[at - 1] ?? Infinity), 'y', true);
    fill.rect(left, Math.round(top), Math.max(1, right - left), Math.max(1, Math.round(bottom) - Math.round(top)));
  }
  return {fill};
}

/** A dashed line at each of the `time`s, in its `colour`. */
function drawMarks(plotted, marks) {
  const {ctx: pen, bbox} = plotted;
  pen.save();
  pen.setLineDash([4, 3]);
  for (const mark of marks) {
    const x = plotted.valToPos(mark.time, 'x', true);
    pen.strokeStyle = mark.colour;
    pen.stroke(new Path2D(`M${x} ${bbox.top}v${bbox.height}`));
  }
  pen.restore();
}

/** One channel's row of a stack. `view` has the span and the unit, and may have `marks`, and `zoom` if it can be dragged over. */
function signalRow(name, view, last, strokes, data) {
  const plot = chart(`${name}, in ${view.unit}, by time`, {
    height: (view.height ?? 84) + (last ? 46 : 0),
    padding: [8, 16, last ? 0 : 8, 0],
    legend: {show: false},
    cursor: {y: false, points: {show: false}, drag: {x: !!view.zoom, setScale: false}},
    // A row without values keeps its axis, and so stays in line with the others.
    scales: {x: {time: false, range: [view.from, view.to]}, y: {range: (_, low, high) => low == null ? [0, 1] : uPlot.rangeNum(low, high, 0.1, true)}},
    axes: [
      last ? axis(view.label, {size: 28, space: 80, values: (_, values) => values.map(value => String(Number(value.toFixed(6))))})
        : axis(undefined, {size: 0, labelSize: 0, space: 80, ticks: {show: false}, values: () => []}),
      axis(view.unit, {size: AXIS - 20, splits: (plotted, _, low, high) => plotted.data[1].some(value => value != null) ? [low, high] : []})],
    series: [{}, ...strokes.map(stroke => ({stroke, width: 1, ...view.run > 1 && {paths: band, fill: stroke}, points: {show: !!view.dots, size: 4, fill: stroke}}))],
    hooks: {draw: [plotted => drawMarks(plotted, view.marks ?? [])], setSelect: [plotted => plotted.select.width > 4 && view.zoom(
      plotted.posToVal(plotted.select.left, 'x'), plotted.posToVal(plotted.select.left + plotted.select.width, 'x'))]},
  }, data);
  return el('div', {class: 'row'}, el('span', {}, name), plot);
}

/** Eight channels at a time. */
function channelChoice(channels, first, onchange) {
  const firsts = Array.from({length: Math.ceil(channels / CHANNELS)}, (_, page) => page * CHANNELS + 1);
  return channels > CHANNELS
    && choice('Channels', firsts.map(each => [each, `${each}–${Math.min(channels, each + CHANNELS - 1)}`]), first, onchange);
}

/** The first of the eight that hold a channel. */
const firstChannel = (wanted, channels) => Math.floor((Math.max(1, Math.min(channels, Number(wanted) || 1)) - 1) / CHANNELS) * CHANNELS + 1;

/** A stream's channels, each with its muscle where that is known. */
const channelTitles = ({channels, muscles, sides}) => channels.map((name, index) =>
  muscles?.[index] ? `${name} (${[sides?.[index], muscles[index]].filter(Boolean).join(' ')})` : name);
