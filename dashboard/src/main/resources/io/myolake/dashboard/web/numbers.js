// The numbers behind a chart, as a table and as CSV.
'use strict';

const MOST_ROWS = 1000;

/** A spreadsheet would run a text that begins like a formula. */
function csvCell(value) {
  if (typeof value !== 'string') return value ?? '';
  return `"${(/^[=+\-@\t\r]/.test(value) ? `'${value}` : value).replaceAll('"', '""')}"`;
}

function download(title, rows) {
  const href = URL.createObjectURL(new Blob(['\ufeff', ...rows.map(row => `${row.map(csvCell).join(',')}\r\n`)], {type: 'text/csv'}));
  el('a', {href, download: `${title.replace(/[^\p{L}\p{N}]+/gu, '-')}.csv`}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60e3);
}

/** `read` gives the headings and then the rows. It is called each time that they are opened. */
function numbers(title, read) {
  const body = el('div');
  const open = () => {
    const [headings, ...rows] = read();
    const cell = value => typeof value === 'number' ? el('td', {class: 'number'}, String(Number(value.toPrecision(7)))) : el('td', {}, value ?? '–');
    replace(body, el('button', {onclick: () => download(title, [headings, ...rows])}, 'Download CSV'),
      rows.length > MOST_ROWS && note(`The first ${whole(MOST_ROWS)} of ${whole(rows.length)} rows. The CSV has all.`),
      el('div', {class: 'scroll short', tabindex: 0}, el('table', {},
        el('thead', {}, el('tr', {}, headings.map((heading, index) =>
          el('th', {scope: 'col', class: rows.some(row => typeof row[index] === 'number') && 'number'}, heading)))),
        el('tbody', {}, rows.slice(0, MOST_ROWS).map(row => el('tr', {}, row.map(cell)))))));
  };
  return el('details', {class: 'numbers', ontoggle: event => event.target.open && open()}, el('summary', {'aria-label': `Numbers of ${title}`}, 'Numbers'), body);
}
