// Builds elements and words. Text only ever becomes text nodes and attribute values, never markup.
'use strict';

const DAY_MS = 86400e3;
const inReport = document.body.classList.contains('report');

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) node.addEventListener(name.slice(2), value);
    else if (name === 'style') Object.assign(node.style, value);
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child != null && child !== false) node.append(child);
  return node;
}

/** A control that had the focus hands it to the new one of its name. */
function replace(node, ...children) {
  const focus = node.contains(document.activeElement) && document.activeElement.name;
  node.replaceChildren();
  fill(node, {}, children);
  if (focus) [...node.querySelectorAll('[name]')].find(control => control.name === focus)?.focus();
}

const el = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
const note = (...words) => el('p', {class: 'note'}, words);
const tag = (words, level = '') => el('span', {class: `tag ${level}`}, words);
const section = (title, ...children) => el('section', {'aria-label': title}, el('h2', {}, title), children);
const columns = (...children) => el('div', {class: 'columns'}, children);
const facts = entries => el('dl', {class: 'facts'},
  Object.entries(entries).filter(([, value]) => value != null && value !== '')
    .map(([name, value]) => el('div', {}, el('dt', {}, name), el('dd', {}, value))));

function address(page, query) {
  const text = new URLSearchParams(Object.entries(query).filter(([, value]) => value != null && value !== '')).toString();
  return (page || './') + (text && '?' + text);
}

/** A report stands alone, so it has no links. */
const link = (page, query, words) => inReport ? words : el('a', {href: address(page, query)}, words);

/** `cells` is from a heading to a function of a row. A heading that ends in # is that of numbers. On a phone, the kind `cards` has a block for each row. */
function table(rows, cells, kind = 'cards') {
  const align = heading => ({class: heading.endsWith('#') && 'number'});
  return el('div', {class: `scroll of-${kind}`, tabindex: 0}, el('table', {class: kind},
    el('thead', {}, el('tr', {}, Object.keys(cells).map(heading => el('th', {scope: 'col', ...align(heading)}, heading.replace(/#$/, ''))))),
    el('tbody', {}, rows.map(row => el('tr', {}, Object.entries(cells).map(([heading, cell]) => el('td', {...align(heading), 'data-heading': heading.replace(/#$/, '')}, cell(row) ?? '–')))))));
}

/** `options` are values, or pairs of a value and its words. */
function choice(label, options, chosen, onchange) {
  return el('label', {}, label, ' ', el('select', {name: label, onchange: event => onchange(event.target.value)},
    options.map(option => Array.isArray(option) ? option : [option, option])
      .map(([value, words]) => el('option', {value, selected: String(value) === String(chosen ?? '')}, words))));
}

const whole = number => number?.toLocaleString('en');
const count = (number, thing) => `${whole(number)} ${thing}${number === 1 ? '' : 's'}`;
const someOf = (first, all) => first.join(', ') + (all > first.length ? ` and ${whole(all - first.length)} more` : '');
const percent = (share, digits = 0) => share == null ? null : `${(100 * share).toFixed(digits)} %`;
const short = number => number == null ? null : String(Number(number.toPrecision(3)));
const dayOf = time => new Date(time).toISOString().slice(0, 10);
const clocks = new Map();

/** As a clock in a time zone shows it. Swedish writes times as ISO 8601 does. */
function secondOf(time, timeZone = 'UTC') {
  if (!clocks.has(timeZone)) clocks.set(timeZone, new Intl.DateTimeFormat('sv', {timeZone, dateStyle: 'short', timeStyle: 'medium'}));
  return clocks.get(timeZone).format(new Date(time));
}

const minuteOf = (time, timeZone) => secondOf(time, timeZone).slice(0, -3);
const sum = numbers => numbers.reduce((total, number) => total + number, 0);

function length(seconds) {
  if (seconds == null) return null;
  if (seconds < 180) return `${Math.round(seconds)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 100 * 3600 ? `${Number((seconds / 3600).toFixed(seconds < 86400 ? 1 : 0))} h` : `${Math.round(seconds / 86400)} days`;
}

function groups(rows, key) {
  const found = new Map();
  for (const row of rows) found.has(key(row)) ? found.get(key(row)).push(row) : found.set(key(row), [row]);
  return found;
}
