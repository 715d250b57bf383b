// The Subject page: one person over the weeks.
'use strict';

const FEATURE_UNITS = {mnf: 'Hz', mdf: 'Hz', zc: 'count', ssc: 'count', wamp: 'count'};
const IN_SIGNAL_UNIT = ['mav', 'rms', 'wl', 'mean', 'change', 'mpk', 'iav', 'mavfd', 'dasdv', 'mzp', 'ls', 'mavslp'];
const unitOf = (feature, unit) => FEATURE_UNITS[feature] ?? (IN_SIGNAL_UNIT.includes(feature) ? unit || 'unit not stated' : 'its own scale');

/** Plots rows that have a session: by when those began, or by name if some have no date. `series` is from a label to a function of a row. */
function sessionPlots(recordings) {
  const firsts = [...groups(recordings, row => row.session).values()].map(own => own[0]);
  const x = recordings.every(row => row.start_known)
    ? {label: 'Date (local)', dates: true, values: firsts.map(row => Date.parse(`${secondOf(row.start_time, row.zone)}Z`) / 1e3)}
    : {label: 'Session (in order)', names: firsts.map(row => row.session), values: firsts.map((_, index) => index + 1)};
  return (title, y, rows, series) => {
    const bySession = new Map(rows.map(row => [row.session, row]));
    return lines(title, x, y, series.map(([label, value]) =>
      ({label, values: firsts.map(({session}) => bySession.has(session) ? value(bySession.get(session)) ?? null : null)})));
  };
}

const fromZero = (_, low, high) => low || high ? [1.1 * Math.min(0, low), 1.1 * Math.max(0, high)] : [0, 1];
const eight = (kind, first, all, list) => Array.from({length: Math.max(0, Math.min(CHANNELS, all - first + 1))},
  (_, index) => [kind.channels[first + index - 1] ?? `ch${first + index}`, row => list(row)?.[first + index - 1]]);

function sessions(data, plot, who) {
  const quality = band => ({own}) => {
    const worn = own.filter(row => row.band === band && row.worn_s > 0);
    return worn.length > 0 ? 100 * sum(worn.map(row => row.worn_s * row.quality)) / sum(worn.map(row => row.worn_s)) : null;
  };
  return section('Sessions',
    plot('Quality of each band', {label: 'Time without a fault (%)', range: [0, 105]}, [...groups(data.recordings, row => row.session)].map(([session, own]) => ({session, own})),
      [...groups(data.recordings, row => row.band).keys()].map(band => [band ?? 'Band', quality(band)])),
    table(data.recordings.toReversed(), {
      Recording: row => link('recording', {...who, session: row.session, recording: row.recording}, row.recording),
      Session: row => row.visit ? `${row.session} (${row.visit})` : row.session,
      'Start (local)': row => row.start_known ? minuteOf(row.start_time, row.zone) : 'not known',
      Device: row => row.band,
      'Recorded#': row => length(row.recorded_s), 'Worn#': row => length(row.worn_s), 'Quality#': row => percent(row.quality),
    }));
}

function bandPlots(data, plot, kind, first) {
  const rows = data.corrections.filter(row => row.stream === kind.stream && row.band === kind.band);
  if (rows.length === 0) return note('This stream has not been corrected. That needs a muscle signal, and --correction auto.');
  const all = Math.max(...rows.map(row => row.gains?.length ?? 0));
  const without = [...groups(rows.filter(row => row.method === 'none'), row => row.reason)];
  return [
    all > 0 && columns(
      rows.some(row => row.rotation != null)
        && plot('Rotation of the band', {label: 'Rotation (degrees)', range: [-190, 190]}, rows, [['Rotation', row => row.rotation]]),
      plot('Gain of each channel', {label: 'Gain (factor)', range: fromZero}, rows, eight(kind, first, all, row => row.gains))),
    all > 0 && note(`At each session's end, with the arm level, against the reference session ${rows.findLast(row => row.gains).reference_session}.`),
    without.map(([reason, own]) => note(`No correction in ${own.length > 3 ? count(own.length, 'session') : own.map(row => row.session).join(', ')} (${reason}).`)),
    rows.some(row => row.mirrored) && note('Worn the other way round: ', rows.filter(row => row.mirrored).map(row => row.session).join(', '), '.')];
}

function correction(data, plot, who) {
  const node = el('div');
  const change = changes => { remember(changes); draw(); };
  function draw() {
    const wanted = query();
    const kind = data.kinds.find(each => each.title === wanted.stream) ?? data.kinds[0];
    const feature = [wanted.feature, 'mav', 'rms', 'mean', ...kind.features].find(name => kind.features.includes(name));
    follow(node, 'api/features', {...who, stream: kind.stream, title: kind.title, feature, label: wanted.label}, ({labels, means}) => {
      const all = Math.max(0, ...means.map(row => row.plain.length));
      const first = firstChannel(wanted.channel, all);
      const values = means.flatMap(row => [row.plain, row.corrected].flatMap(list => list.slice(first - 1, first - 1 + CHANNELS)));
      const y = {label: `${feature} (${unitOf(feature, kind.unit)})`, range: fromZero(null, Math.min(...values), Math.max(...values))};
      return [
        el('div', {class: 'controls'},
          choice('Stream', data.kinds.map(each => each.title), kind.title, stream => change({stream, label: null})),
          choice('Feature', kind.features, feature, name => change({feature: name})),
          choice('Label', [['', 'All windows'], ...labels.map(row => row.label)], wanted.label, label => change({label})),
          channelChoice(all, first, channel => change({channel}))),
        bandPlots(data, plot, kind, first),
        means.length === 0 ? note('No window has this feature and label. Choose another.') : [
          columns(plot('Before correction', y, means, eight(kind, first, all, row => row.plain)),
            plot('After correction', y, means, eight(kind, first, all, row => row.corrected))),
          note('Each line is a channel\'s mean over a session. Correction can hide real change, such as recovery: judge that before correction.')]];
    });
  }
  if (data.kinds.length === 0) return section('Correction', note('No stream of this subject has features. Give the recordings a modality such as emg.'));
  draw();
  return section('Correction', node);
}

function accuracy(data, who) {
  const folds = [...groups(data.folds, row => row.model).values()].map(rows => {
    const {name, version, pooled, across, kind} = rows[0];
    const regresses = ['ridge', 'onnx-regression'].includes(kind);
    const scale = regresses ? 1 : 100;
    return lines(`${name}, version ${version}${pooled ? ', all subjects' : ''}: trained on ${across.slice(0, -1)} 1`,
      {label: across === 'days' ? 'Day (number)' : 'Session (number)', steps: true, values: rows.map(row => row.number)},
      regresses ? {label: 'R² (share of variance)'} : {label: 'Balanced accuracy (%)', range: [0, 105]},
      ['plain', 'corrected'].map(side => ({label: side, values: rows.map(row => row[side] == null ? null : scale * row[side])})));
  });
  const answers = [...groups(data.predictions, row => row.name)].map(([name, rows]) =>
    lines(`${name}: as it predicted`, {label: 'Date (local)', dates: true, values: rows.map(row => Date.parse(row.day) / 1e3)},
      {label: 'Balanced accuracy (%)', range: [0, 105]}, [{label: name, values: rows.map(row => 100 * row.accuracy)}]));
  return section('Model accuracy', folds.length + answers.length > 0 && columns(folds, answers),
    folds.length === 0 && note('To compare plain with corrected features by day, label two days or more, and run myolake train DATASET --evaluate days.'),
    note(link('models', {study: who.study}, 'All datasets and models')));
}

function fatigue(data, plot) {
  return section('Fatigue', data.fatigue.length === 0 ? note('No long hold has been found. Fatigue is measured in EMG, in steady contractions.')
    : [...groups(data.fatigue, row => row.stream)].map(([stream, rows]) => [
      columns(plot(`Median frequency at a hold's start (${stream})`, {label: 'Frequency (Hz)', range: fromZero}, rows, [['Frequency', row => row.frequency]]),
        plot('Its change during the hold', {label: 'Slope (Hz/s)', range: fromZero}, rows, [['Slope', row => row.slope]])),
      note(`Means of ${count(sum(rows.map(row => row.holds)), 'long hold')}. A muscle that tires sooner has a more negative slope.`)]));
}

function gait(data, plot) {
  return section('Gait', data.gait.length === 0 ? note('No walk has been found. That needs insoles, or an accelerometer on a leg.') : columns(
    plot('Cadence', {label: 'Cadence (steps/min)', range: fromZero}, data.gait, [['Cadence', row => row.cadence]]),
    plot('Regularity', {label: 'Share of the mean (%)', range: fromZero}, data.gait,
      [['Stride variability', row => row.variability], ['Swing, left less right', row => row.asymmetry]])));
}

async function subjectPage() {
  const {study, subject} = query();
  const who = {study, subject};
  addEventListener('popstate', () => location.hash || location.reload());
  const status = await ask('status');
  await follow(main, 'api/subject', who, data => {
    const plot = sessionPlots(data.recordings);
    const [own = {}] = data.subjects;
    entitle(`Subject ${subject}`, study);
    return [el('h1', {}, `Subject ${subject}`), note('Study ', link('', {study}, study), ' · ', link('live', who, 'Live')),
      facts({Group: own.group_name, 'Time zone': own.time_zone, Finished: own.finished ? 'yes' : null}),
      reasons(data, status).filter(row => row.subject === subject).map(row => section('Needs attention', asOf(data), reasonList(row))),
      own.days && wear(data), subjectVisits(data),
      data.recordings.length === 0 ? note('No recording of this subject counts so far.')
        : [subjectOutcomes(who), sessions(data, plot, who), correction(data, plot, who), accuracy(data, who), fatigue(data, plot), gait(data, plot)],
      changes(data)];
  });
}
