// The Study page: subjects by days.
'use strict';

const grade = quality => quality >= 95 ? 'good' : quality >= 80 ? 'fair' : 'poor';

/** A bar for each day, as high as its wear. One path for each colour keeps 18,000 days quick. */
function dayBars(data, days, shown, longest) {
  const paths = {off: '', good: '', fair: '', poor: ''};
  for (const day of days) {
    const bar = seconds => seconds > 0 ? `M${shown - day.ago - 0.92} 1v${-Math.max(0.12, Math.min(1, seconds / longest)).toFixed(2)}h.84V1z` : '';
    if (day.recorded > day.worn) paths.off += bar(day.recorded);
    paths[grade(day.quality)] += bar(day.worn);
  }
  const hint = svg('title');
  return svg('svg', {
    viewBox: `0 0 ${shown} 1`, preserveAspectRatio: 'none', role: 'img',
    'aria-label': `Worn on ${days.filter(day => day.worn > 0).length} of ${shown} days`,
    onpointermove: event => {
      const box = event.currentTarget.getBoundingClientRect();
      const ago = shown - 1 - Math.floor((event.clientX - box.left) / box.width * shown);
      const day = days.find(each => each.ago === ago);
      hint.textContent = `${dayBefore(data, ago)}: `
        + (day?.worn > 0 ? `worn ${length(day.worn)}, quality ${day.quality} %` : 'not worn');
    },
  }, hint, Object.entries(paths).filter(([, d]) => d).map(([name, d]) => svg('path', {class: name, d})));
}

const dayBefore = (data, ago) => dayOf(Date.parse(data.last_day) - ago * DAY_MS);

function wear(data) {
  const rows = data.subjects.map(subject => {
    const days = daysOf(subject);
    const worn = days.filter(day => day.worn > 0);
    const seconds = sum(worn.map(day => day.worn));
    return {...subject, days, seconds, daily: worn.length ? seconds / worn.length : null,
      quality: worn.length ? sum(worn.map(day => day.worn * day.quality)) / seconds / 100 : null};
  });
  const most = value => rows.reduce((top, row) => row.days.reduce((own, day) => Math.max(own, value(day)), top), 1);
  const shown = inReport ? data.days : Math.min(data.days, Math.max(14, most(day => day.ago + 1)));
  const longest = Math.min(86400, most(day => day.recorded));
  const grid = table(rows, {
    Subject: row => [link('subject', {study: data.study, subject: row.subject}, row.subject), row.finished && ' (finished)'],
    Days: row => dayBars(data, row.days, shown, longest),
    'A day#': row => length(row.daily),
    'Quality#': row => percent(row.quality),
    'Last worn#': row => row.last_worn && minuteOf(row.last_worn, row.time_zone).slice(0, 10),
  }, 'days');
  replace(grid.querySelector('th:nth-child(2)'), el('div', {class: 'dates'},
    [shown - 1, (shown - 1) / 2, 0].filter(Number.isInteger).map(ago => el('span', {}, dayBefore(data, ago)))));
  const undated = sum(rows.map(row => row.undated ?? 0));
  return section('Wear and quality',
    note(`A bar is one of the subject's local days, and a full one is ${length(longest)}. `,
      Object.entries({good: 'Quality 95 % or more', fair: '80 to 95 %', poor: 'Under 80 %', off: 'Recorded, but off the skin'})
        .map(([name, words]) => [el('span', {class: `key ${name}`}, words), ' '])),
    grid,
    note(`${count(rows.length, 'subject')}, worn for ${length(sum(rows.map(row => row.seconds)))} in these ${count(shown, 'day')}. `,
      '“A day” is the mean of the days with any wear. Quality is the share of the worn time in which a channel had no fault.'),
    undated > 0 && note(`${count(undated, 'recording')} without a date cannot be shown by day. To give one a date, use myolake recording set start=…`),
    numbers('Wear and quality', () => [['Subject', 'Day', 'Worn (min)', 'Quality (%)'],
      ...rows.flatMap(row => row.days.toReversed().map(day => [row.subject, dayBefore(data, day.ago), Number((day.worn / 60).toFixed(2)), day.quality]))]));
}

function rejects(data) {
  return section('Rejects', data.rejects.length === 0 ? el('p', {}, 'None. Everything that arrived could be read.') : [
    note(`${count(data.rejects[0].total, 'thing')} could not be read. The table rejects keeps each with its bytes. The latest days:`),
    table(data.rejects, {Arrived: row => row.day, Subject: row => row.subject, 'Count#': row => whole(row.count),
      'Latest place': row => row.place, Reason: row => row.reason})]);
}

const asOf = data => note(data.dormant
  ? `No data has come for over ${data.dormant_days} days, so this is the study as it was on ${dayOf(data.time)}.`
  : `As of ${minuteOf(data.time)} UTC.`);

async function studyPage() {
  const status = await ask('status');
  const [urgent, state] = [el('div'), el('div', {}, pipeline(status))];
  await follow(main, 'api/study', query(), data => {
    entitle(`Study ${data.study}`, data.study);
    replace(urgent, asOf(data), alarms(status), attention(data, status));
    return [
      el('h1', {}, `Study ${data.study}`),
      el('div', {class: 'controls'}, studyChoice(data), el('form', {class: 'controls'},
        el('input', {type: 'hidden', name: 'study', value: data.study}),
        el('label', {}, 'Up to ', el('input', {type: 'date', name: 'until', value: query().until ?? dayOf(data.time)})),
        el('label', {}, 'Days ', el('input', {type: 'number', name: 'days', min: 1, max: 3660, value: data.days})),
        el('button', {}, 'Show'))),
      urgent, wear(data), studyVisits(data), studyOutcomes(data), changes(data), state, rejects(data)];
  });
  // Where there is nothing else to show, the pipeline's alerts may say why.
  if (!state.isConnected) main.append(state);
  keepCurrent(state, 2, () => ask('status').then(pipeline));
  keepCurrent(urgent, 30, async () => {
    const [data, now] = await Promise.all([ask('api/study', query()), ask('status')]);
    return [asOf(data), alarms(now), attention(data, now)];
  });
}
