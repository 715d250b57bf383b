// Who needs attention, and why. docs/dashboard.md gives the rules.
'use strict';

const FAULTS = {
  'lead-off': ['No contact', 'Put it back on the skin'],
  flat: ['No signal', 'Check its cable and contact'],
  clipping: ['Out of range', 'Check its contact and gain'],
  motion: ['Moving', 'Tighten the band, and fix its cable'],
  gap: ['Data missing', 'Check its cable and the radio link'],
  hum: ['Harmonics of the mains', 'Move away from power cables, and process with --remove harmonics'],
  heartbeat: ['Heartbeat', 'Process with --remove heartbeat'],
  mains: ['Hum', 'Clean the skin, and move away from power cables'],
};

/** A subject's days, the latest first. */
function daysOf(subject) {
  return (subject.days?.split(',') ?? []).map(text => {
    const [ago, worn, recorded, quality] = text.split(' ').map(Number);
    return {ago, worn, recorded, quality};
  });
}

const idleSeconds = (data, subject) => Math.max(0, (Date.parse(data.time) - Date.parse(subject.last_worn ?? subject.last_minute)) / 1e3 - 60);

function wearReasons(data, subject) {
  const reasons = [];
  const idle = idleSeconds(data, subject);
  if (subject.last_minute && !(Date.parse(subject.last_minute) - Date.parse(subject.last_worn) < 5 * 60e3)
      && Date.parse(data.time) - Date.parse(subject.last_minute) < DAY_MS) {
    reasons.push(['poor', 'Off the skin', 'The band recorded, but most of its channels had no contact. Ask to put it on.']);
  }
  if (idle > 86400) {
    reasons.push(['poor', 'Not worn', `${subject.last_worn ? `Last worn ${length(idle)} ago` : 'Never worn so far'}. Ask whether the band is worn, charged and connected.`]);
  }
  const days = daysOf(subject).map(day => ({...day, ago: day.ago - subject.today}));
  const before = days.filter(day => day.ago > 1 && day.ago <= 15).map(day => day.worn).sort((a, b) => a - b);
  const usual = before[Math.floor(before.length / 2)];
  const yesterday = days.find(day => day.ago === 1)?.worn ?? 0;
  if (subject.wear_hours != null) {
    if (idle <= 86400 && before.length > 0 && yesterday < 3600 * subject.wear_hours) {
      reasons.push(['fair', 'Worn less', `${length(yesterday)} the day before, where the study expects ${length(3600 * subject.wear_hours)}.`]);
    }
  } else if (idle <= 86400 && before.length >= 3 && yesterday < usual / 2) {
    reasons.push(['fair', 'Worn less', `${length(yesterday)} the day before, against a usual ${length(usual)}.`]);
  }
  return reasons;
}

function faultReason(data, fault) {
  const [name, advice] = FAULTS[fault.kind];
  const channels = someOf(fault.names, fault.count);
  const {subject, session, recording, stream, channel} = fault;
  return ['fair', name, [link('recording', {study: data.study, subject, session, recording, stream, channel}, `${channels} of ${stream}`), `. ${advice}.`]];
}

/** `devices` are those of the pipeline's status, if the page shows the present. */
function attention(data, devices) {
  const faults = groups(data.faults, fault => fault.subject);
  const silent = groups(devices.filter(device => device.study === data.study && device.state === 'silent'), device => device.subject);
  const ended = subject => idleSeconds(data, subject) > data.dormant_days * 86400;
  const rows = data.subjects.filter(subject => !subject.finished && !ended(subject)).map(subject => ({
    subject: subject.subject,
    reasons: [
      ...wearReasons(data, subject),
      ...(silent.get(subject.subject) ?? []).map(device =>
        ['poor', 'Silent', `Nothing has come since ${minuteOf(device.last_frame)} UTC. Check the battery and the network.`]),
      ...(faults.get(subject.subject) ?? []).map(fault => faultReason(data, fault))],
  })).filter(row => row.reasons.length > 0);
  const urgent = row => row.reasons.some(([level]) => level === 'poor');
  const name = row => link('subject', {study: data.study, subject: row.subject}, row.subject);
  const gone = data.subjects.filter(subject => !subject.finished && ended(subject));
  return section('Needs attention',
    rows.length === 0 ? el('p', {}, data.pending > 0 ? 'Nobody so far.' : 'Nobody. Every band in use was worn in the last 24 hours, with sound channels.')
      : [note(`${rows.length} of ${count(data.subjects.length, 'subject')}, the most urgent first.`), table(rows.sort((a, b) => urgent(b) - urgent(a)), {
        Subject: name,
        Why: row => el('ul', {}, row.reasons.map(([level, title, words]) => el('li', {}, tag(title, level), words))),
      })],
    gone.length > 0 && el('p', {}, tag('Stopped'), `Not worn for over ${data.dormant_days} days: `,
      gone.map((row, index) => [index > 0 && ', ', name(row)])));
}
