// What the Recording page shows beside the signals.
'use strict';

const shades = new Map();
const FEET = {left: COLOURS[0], right: COLOURS[1]};

/** More heel strikes than these would hide the signal. */
const MOST_MARKS = 150;

/** A text keeps the colour that it was first drawn in. */
function shadeOf(text) {
  if (!shades.has(text)) shades.set(text, `${colour(shades.size)}50`);
  return shades.get(text);
}

const heelStrikes = (view, rows) => rows.length > MOST_MARKS ? []
  : rows.filter(row => row.from >= view.from).map(row => ({time: row.from, colour: FEET[row.foot]}));

/** A strip of spans, each with `from`, `to`, and perhaps `text` and `hint`. */
function lane(name, view, spans, shade) {
  const place = time => 100 * (Math.min(view.to, Math.max(view.from, time)) - view.from) / (view.to - view.from);
  return spans.length > 0 && el('div', {class: 'lane', role: 'group', 'aria-label': name}, el('span', {}, name), el('div', {}, spans.map(span =>
    el('i', {title: span.hint ?? span.text, style: {left: `${place(span.from)}%`, width: `${place(span.to) - place(span.from)}%`,
      background: shade ?? shadeOf(span.text)}}, place(span.to) - place(span.from) > 2 && span.text))));
}

/** Joins spans that touch and say the same. */
function joined(spans) {
  const all = [];
  for (const span of spans) {
    const last = all.at(-1);
    if (last && last.text === span.text && span.from <= last.to) last.to = Math.max(last.to, span.to);
    else all.push({...span});
  }
  return all;
}

function lanes(view, pieces, found) {
  const times = pieces.flatMap(piece => piece.time);
  const marks = kind => joined(pieces.flatMap(piece => piece.marks[kind])
    .map((text, index) => ({text, from: times[index], to: times[index + 1] ?? times[index] + view.step})).filter(span => span.text != null));
  const concerned = ({channels, count: all}) => !all || all === view.stream.channels.length ? 'all' : `channel ${someOf(channels, all)}`;
  return [
    lane('Labels', view, marks('label')), lane('Annotated', view, joined(found.annotations)), lane('Positions', view, marks('position')), lane('Events', view, marks('event')),
    lane('Contractions', view, found.contractions.map(row => ({...row, hint: row.count > 1 ? count(row.count, 'contraction') : `${short(row.to - row.from)} s`})), '#009e73'),
    Object.entries(FEET).map(([foot, shade]) => lane(`Stance, ${foot}`, view, found.strides.filter(row => row.foot === foot)
      .map(row => ({...row, hint: row.count > 1 ? count(row.count, 'stride') : `A stride of ${short(row.stride)} s`})), shade)),
    lane('Gaps', view, found.gaps.map(row => ({...row, hint: row.cause})), '#b3261e'),
    [...groups(found.flags, row => row.flag)].map(([flag, rows]) => lane(flag, view, joined(rows.map(row =>
      ({...row, text: concerned(row)}))), '#f3cf80'))];
}

function spectrum(view, pieces, names, rate) {
  const mean = (side, channel) => pieces[0].power[side][channel].map((_, bin) => {
    const values = pieces.map(piece => piece.power[side][channel][bin]).filter(value => value != null);
    return sum(values) > 0 ? 10 * Math.log10(sum(values) / values.length) : null;
  });
  const sides = Object.fromEntries(['raw', 'filtered'].map(side => [side, names.map((label, channel) => ({label, values: mean(side, channel)}))]));
  // Both plots have the raw signal's scale, since a filter's stop band has no floor.
  const raw = sides.raw.flatMap(each => each.values).filter(value => value != null);
  const range = [Math.max(Math.min(...raw) - 15, Math.max(...raw) - 100), Math.max(...raw) + 3];
  const plot = (title, side) => {
    const series = sides[side];
    return series.some(each => each.values.some(Boolean)) && lines(title,
      {label: 'Frequency (Hz)', range: [0, rate / 2], values: series[0].values.map((_, bin) => (bin + 1) * rate / pieces[0].power.segment)},
      {label: `Power (dB re 1 ${view.stream.unit || 'unit'}²/Hz)`, range}, series);
  };
  const plotted = [plot('Raw', 'raw'), pieces[0].has_filters && plot('Filtered', 'filtered')].filter(Boolean);
  return section('Spectrum', plotted.length > 0 ? columns(plotted) : note('This span is too short or too flat for a spectrum. Zoom out.'));
}

function forceMap(view, pieces, stream) {
  const strongest = pieces.map(piece => piece.strongest).filter(Boolean).sort((a, b) => b.sum - a.sum)[0];
  if (!strongest) return null;
  const stated = Number(stream.attributes.modules);
  const modules = Number.isInteger(stated) && stated > 0 && strongest.cells.length % stated === 0 ? stated : strongest.cells.length;
  const cells = strongest.cells.length / modules;
  const known = strongest.cells.filter(value => value != null);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const canvas = el('canvas', {class: 'map', width: modules, height: cells, role: 'img', 'aria-label': 'Force by module and cell'});
  const pen = canvas.getContext('2d');
  strongest.cells.forEach((value, channel) => {
    const share = (value - low) / (high - low || 1);
    pen.fillStyle = value == null ? '#e69f00' : `rgb(${247 - 239 * share} ${251 - 203 * share} ${255 - 148 * share})`;
    pen.fillRect(Math.floor(channel / cells), channel % cells, 1, 1);
  });
  return section('Force map',
    note(`At ${strongest.time.toFixed(2)} s, the strongest moment in view${pieces[0].has_filters ? ', after the filters' : ''}. From the top, cell 1 to ${cells} of each module; orange has no value. `,
      `${short(low)}`, el('span', {class: 'ramp'}), `${short(high)} ${view.unit}`),
    canvas, el('div', {class: 'dates note'}, el('span', {}, 'Module 1'), el('span', {}, `Module ${modules}`)),
    numbers('Force map', () => [['Module', 'Cell', `Force (${view.unit})`],
      ...strongest.cells.map((value, channel) => [Math.floor(channel / cells) + 1, channel % cells + 1, value])]));
}

function strides(view, rows) {
  const plot = (title, label, value) => lines(title, {label: view.label, range: [view.from, view.to], dots: true, values: rows.map(row => row.from)}, {label},
    ['left', 'right'].map(foot => ({label: foot, values: rows.map(row => row.foot === foot ? row[value] : null)})));
  return rows.length > 0 && section('Strides', columns(plot('Stride time', 'Stride (s)', 'stride'), plot('Stance', 'Share of the stride (%)', 'stance')),
    note(`${count(sum(rows.map(row => row.count)), 'stride')} in view. On the signals, a dashed line is a heel strike, and a bar lasts until the toes leave the ground.`));
}

/** uPlot draws points in the order given, so it can show a path that turns back. */
function trackFromAbove(beacons) {
  const extent = name => {
    const values = beacons.flatMap(([, rows]) => rows.map(row => row[name]));
    return [Math.min(...values) - 0.05, Math.max(...values) + 0.05];
  };
  const path = (plotted, index) => {
    const stroke = new Path2D();
    for (const row of beacons[index - 1][1]) stroke.lineTo(plotted.valToPos(row.x, 'x', true), plotted.valToPos(row.y, 'y', true));
    return {stroke};
  };
  return el('figure', {}, el('figcaption', {}, 'From above'), chart('The track from above: y by x, in metres', {
    height: 230, cursor: {show: false}, legend: {live: false},
    scales: {x: {time: false, range: extent('x')}, y: {range: extent('y')}},
    axes: [axis('x (m)', {size: 32}), axis('y (m)', {size: AXIS - 20})],
    series: [{}, ...beacons.map(([label], index) => ({label, stroke: colour(index), width: 1.5, points: {show: false}, paths: path}))],
  }, [extent('x'), ...beacons.map(() => extent('y'))]),
  numbers('Track', () => [['Stream', 'Time (s)', 'x (m)', 'y (m)'], ...beacons.flatMap(([name, rows]) => rows.map(row => [name, row.from, row.x, row.y]))]));
}

function track(view, all) {
  const beacons = [...groups(all, row => row.stream)];
  return beacons.length > 0 && section('Track', columns(trackFromAbove(beacons), beacons.map(([name, rows]) =>
    lines(`Position (stream ${name})`, {label: view.label, range: [view.from, view.to], values: rows.map(row => row.from)}, {label: 'Position (m)'},
      ['x', 'y', 'z'].map(label => ({label, values: rows.map(row => row[label])}))))));
}
