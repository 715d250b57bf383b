// Who needs attention, and why. docs/dashboard.md gives the rules.
'use strict';

const FAULTS = {
  'lead-off': ['No contact', 'Put it back on the skin'],
  flat: ['No signal', 'Check its cable and contact'],
  still: ['No muscle signal', 'It stays quiet while the others do not. Check its electrode, unless that muscle rests'],
  clipping: ['Out of range', 'Check its contact and gain'],
  motion: ['Moving', 'Tighten the band, and fix its cable'],
  gap: ['Data missing', 'Check its cable and the radio link'],
  hum: ['Harmonics of the mains', 'Move away from power cables, and process with --remove harmonics'],
  heartbeat: ['Heartbeat', 'Process with --remove heartbeat'],
  mains: ['Hum', 'Clean the skin, check the electrode, and move away from power cables'],
};

/** The most urgent first. Up to `Not worn`, data is being lost or misplaced now. */
const URGENCY = ['Silent', 'Clock is ahead', 'Off the skin', 'Not worn', ...Object.values(FAULTS).map(([title]) => title),
  'Visit missed', 'Visit due', 'Needs calibration', 'Model does not fit', 'Worn less'];
const rank = ([title]) => URGENCY.indexOf(title);

/** A subject's days, the latest first. */
function daysOf(subject) {
  return (subject.days?.split(',') ?? []).map(text => {
    const [ago, worn, recorded, quality] = text.split(' ').map(Number);
    return {ago, worn, recorded, quality};
  });
}

/** Not a number for a subject without a dated recording. */
const idleSeconds = (data, subject) => Math.max(0, (Date.parse(data.time) - Date.parse(subject.last_worn ?? subject.last_data)) / 1e3);

/** An agent goes on reporting while its device is away. */
const silenceAdvice = (lastReport, now) => Date.parse(now) - Date.parse(lastReport) < 20e3
  ? 'Its agent still reports, so check that the band is switched on, charged and connected.'
  : 'Its agent does not report either. Check the computer that it runs on, and the network. What the agent has recorded is kept, and sent later.';

function wearReasons(data, subject) {
  const idle = idleSeconds(data, subject);
  if (subject.ahead) {
    return [['Clock is ahead', `It has data of ${minuteOf(subject.ahead, subject.time_zone)}, which is in the future. Set the device's clock, and correct the start with myolake recording set.`]];
  }
  if (idle > 86400) {
    return [['Not worn', `${subject.last_worn ? `Last worn ${length(idle)} ago` : 'Never worn so far'}. Ask whether the band is worn, charged and connected.`]];
  }
  const days = daysOf(subject).map(day => ({...day, ago: day.ago - subject.today}));
  const before = days.filter(day => day.ago > 1 && day.ago <= 15).map(day => day.worn).sort((a, b) => a - b);
  const usual = before[Math.floor(before.length / 2)];
  const yesterday = days.find(day => day.ago === 1)?.worn ?? 0;
  if (subject.wear_hours != null) {
    return days.some(day => day.ago > 1) && yesterday < 3600 * subject.wear_hours
      ? [['Worn less', `${length(yesterday)} the day before, where the study expects ${length(3600 * subject.wear_hours)}.`]] : [];
  }
  return before.length >= 3 && yesterday < usual / 2 ? [['Worn less', `${length(yesterday)} the day before, against a usual ${length(usual)}.`]] : [];
}

function faultReason(data, {subject, session, recording, band, stream, channel, kind, names, count: all}) {
  const leading = words => link('recording', {study: data.study, subject, session, recording, stream, channel}, words);
  if (kind === 'off') return ['Off the skin', [leading(band ?? 'The band'), ' recorded, but most of its channels had no contact. Ask to put it on.']];
  const [title, advice] = FAULTS[kind];
  return [title, [leading(`${someOf(names, all)} of ${stream}`), band && `, on ${band}`, `. ${advice}.`]];
}

/** A visit that was missed matters until a later one has taken place. */
const visitReasons = visits => visits.slice(visits.findLastIndex(visit => visit.recorded_day) + 1).filter(({status}) => ['due', 'missed'].includes(status))
  .map(visit => [`Visit ${visit.status}`, `${visit.visit}, planned for ${visit.planned_day}.`]);

const modelReason = ({name, session, unmatched}) => unmatched
  ? ['Model does not fit', `${name} cannot read session ${session}, which has another recipe or other channels. Train it again.`]
  : ['Needs calibration', `${name} seems to have lost accuracy in session ${session}. Record labelled gestures, and run myolake retrain.`];

const hasStopped = (data, subject) => !subject.ahead && idleSeconds(data, subject) > data.dormant_days * 86400;

/** Each subject who has any, with their reasons. `status` is that of the pipeline; a report has none. */
function reasons(data, status) {
  const [faults, visits, troubles, silent] = [data.faults, data.present ? data.visits : [], data.troubles,
    data.present && status ? status.devices.filter(device => device.study === data.study && device.state === 'silent') : []]
    .map(rows => groups(rows, row => row.subject));
  const unseen = [...silent.keys()].filter(subject => !data.subjects.some(row => row.subject === subject)).map(subject => ({subject}));
  return [...data.subjects, ...unseen].filter(subject => !subject.finished).map(subject => {
    const own = rows => rows.get(subject.subject) ?? [];
    const inUse = hasStopped(data, subject) ? [] : [
      ...own(silent).map(device => ['Silent', `${[device.device, device.placement].filter(Boolean).join(' ') || 'The band'} has sent nothing since `
        + `${minuteOf(device.last_frame, subject.time_zone)}. ${silenceAdvice(device.last_report, status.time)}`]),
      ...wearReasons(data, subject), ...own(faults).map(fault => faultReason(data, fault)), ...own(troubles).map(modelReason)];
    return {subject: subject.subject, idle: idleSeconds(data, subject) || 0, reasons: [...inUse, ...visitReasons(own(visits))].sort((a, b) => rank(a) - rank(b))};
  }).filter(row => row.reasons.length > 0).sort((a, b) => rank(a.reasons[0]) - rank(b.reasons[0]) || b.idle - a.idle);
}

const reasonList = row => el('ul', {class: 'plain'}, row.reasons.map(reason =>
  el('li', {}, tag(reason[0], rank(reason) <= rank(['Not worn']) ? 'poor' : 'fair'), reason[1])));

function attention(data, status) {
  const rows = reasons(data, status);
  const name = row => link('subject', {study: data.study, subject: row.subject}, row.subject);
  const gone = data.subjects.filter(subject => !subject.finished && hasStopped(data, subject));
  return section('Needs attention',
    rows.length === 0 ? el('p', {}, data.pending > 0 ? 'Nobody so far.' : 'Nobody.')
      : [note(`${rows.length} of ${count(Math.max(rows.length, data.subjects.length), 'subject')}, the most urgent first. Times are the subject's own.`),
        table(rows, {Subject: name, Why: reasonList}, 'attention')],
    gone.length > 0 && el('p', {}, tag('Stopped'), `Not worn for over ${data.dormant_days} days: `,
      gone.map((row, index) => [index > 0 && ', ', name(row)])));
}
