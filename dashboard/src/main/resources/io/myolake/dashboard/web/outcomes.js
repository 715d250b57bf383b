// Outcomes by day and visit. They are drawn as SVG, which a report can hold too.
'use strict';

const RESEARCH = 'These are research measures, not a diagnosis.';
const titled = (outcome, series) => series ? `${outcome}, ${series}` : outcome;

/**
 * `ticks` are pairs of a place and its words. Each of `lines` has a label and points with `x`, `y`, `words` and a `row` of numbers, and perhaps a `spread` or `hollow`.
 * `band` has `low` and `high`.
 */
function pointPlot(title, unit, ticks, lines, band) {
  const [left, right, top, bottom] = [64, 400, 10, 170];
  const points = lines.flatMap(line => line.points);
  const ys = [...points.flatMap(point => [point.y - (point.spread ?? 0), point.y + (point.spread ?? 0)]), ...band ? [band.low, band.high] : []];
  const scale = (values, from, to) => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return value => from + (to - from) * (high > low ? (value - low) / (high - low) : 0.5);
  };
  const x = scale(ticks.map(([place]) => place), left + 36, right - 16);
  const [low, high] = [Math.min(0, ...ys), Math.max(0, ...ys)];
  const y = scale([low, high > low ? high : 1], bottom, top);
  const every = Math.ceil(ticks.length / 4);
  const aside = index => 6 * (index - (lines.length - 1) / 2);
  let last = -Infinity;
  return el('figure', {class: 'outcome'}, el('figcaption', {}, title, unit ? ` (${unit})` : ''),
    svg('svg', {viewBox: '0 0 430 196', role: 'img', 'aria-label': title},
      band && svg('rect', {class: 'band', x: left, width: right + 20 - left, y: y(band.high), height: Math.max(1, y(band.low) - y(band.high))}),
      [...new Set([low, (low + high) / 2, high])].map(value => [svg('line', {class: 'rule', x1: left, x2: right + 20, y1: y(value), y2: y(value)}),
        svg('text', {x: left - 6, y: y(value) + 4, 'text-anchor': 'end'}, short(value))]),
      ticks.filter(([place], index) => index % every === 0 && x(place) - last > 70 && (last = x(place)))
        .map(([place, words]) => svg('text', {x: x(place), y: bottom + 20, 'text-anchor': 'middle'}, words)),
      lines.map((line, index) => svg('g', {class: `line${index % 6}`},
        svg('polyline', {points: line.points.map(point => `${x(point.x) + aside(index)},${y(point.y)}`).join(' ')}),
        line.points.map(point => [
          point.spread > 0 && svg('line', {x1: x(point.x) + aside(index), x2: x(point.x) + aside(index), y1: y(point.y - point.spread), y2: y(point.y + point.spread)}),
          svg('circle', {class: point.hollow && 'hollow', cx: x(point.x) + aside(index), cy: y(point.y), r: 3.5}, svg('title', {}, point.words))])))),
    lines[0].label && note(lines.map((line, index) => el('span', {class: `key line${index % 6}`}, line.label))),
    numbers(title, () => [Object.keys(points[0].row), ...points.map(point => Object.values(point.row))]));
}

/** One subject's plots of one outcome: one for each series and kind of period. */
function periodPlots(outcome, {values, changes}) {
  return [...groups(values, row => `${row.period} ${row.series}`).values()].map(rows => {
    const {series, unit, period} = rows[0];
    const ticks = rows.map((row, index) => [period === 'day' ? Date.parse(row.at) : index, row.at]);
    const points = rows.map((row, index) => ({x: ticks[index][0], y: row.value, hollow: !row.valid, words: `${row.at}: ${short(row.value)}`,
      row: {[period === 'day' ? 'Day' : 'Visit']: row.at, Value: row.value, Unit: unit, Valid: row.valid ? 'yes' : 'no'}}));
    const repeat = period === 'day' && changes.find(each => each.series === series);
    const first = (rows.find(row => row.valid) ?? rows[0]).value;
    return el('div', {}, pointPlot(`${titled(outcome, series)}, by ${period}`, unit, ticks, [{points}], repeat && {low: first - repeat.change, high: first + repeat.change}),
      period === 'day' && note(repeat
        ? `The band is the first day ± ${short(repeat.change)}, the smallest detectable change between the first two days of ${count(repeat.subjects, 'subject')}. A change within it may be chance.`
        : 'The smallest detectable change is drawn once five subjects have two days.'));
  });
}

function subjectOutcomes(who) {
  const node = el('div');
  const draw = () => {
    const outcome = query().outcome ?? 'wear_minutes';
    follow(node, 'api/outcomes', {...who, outcome}, data => data.names.length === 0 ? note('There are none yet. To see why, run myolake outcomes missing.') : [
      el('div', {class: 'controls'}, choice('Outcome', data.names.map(row => row.outcome), outcome, name => { remember({outcome: name}); draw(); })),
      columns(periodPlots(outcome, data)),
      note('A hollow point has too little wear to be valid. ', RESEARCH)]);
  };
  draw();
  return section('Outcomes', node);
}

function groupPlots(rows) {
  return [...groups(rows, row => `${row.outcome} ${row.series} ${row.unit}`).values()].map(own => {
    const visits = [...new Set(own.map(row => row.visit))];
    return pointPlot(titled(own[0].outcome, own[0].series), own[0].unit, visits.map((visit, index) => [index, visit]),
      [...groups(own, row => row.group_name)].sort().map(([label, means]) => ({label, points: means.map(row => ({
        x: visits.indexOf(row.visit), y: row.mean, spread: row.deviation, words: `${label}, ${row.visit}: ${short(row.mean)} in ${count(row.subjects, 'subject')}`,
        row: {Group: label, Visit: row.visit, Mean: row.mean, 'Standard deviation': row.deviation, Unit: row.unit, Subjects: row.subjects}}))})));
  });
}

/** A report has all outcomes, and the page one at a time. */
function studyOutcomes({outcomes}) {
  if (outcomes.length === 0) return section('Outcomes by visit', note('No session of this period has a visit. Name visits in the manifest, or plan them in a study file.'));
  const names = [...new Set(outcomes.map(row => row.outcome))];
  const node = el('div');
  const draw = name => replace(node, columns(groupPlots(outcomes.filter(row => inReport || row.outcome === name))));
  const first = !inReport && names.includes(query().outcome) ? query().outcome : names[0];
  draw(first);
  return section('Outcomes by visit', !inReport && el('div', {class: 'controls'}, choice('Outcome', names, first, name => { remember({outcome: name}); draw(name); })),
    node, note('Each group\'s mean and standard deviation, of all visits whether valid or not. ', RESEARCH));
}
