// The Subject page: one person over the weeks.
'use strict';

const FEATURE_UNITS = {mnf: 'Hz', mdf: 'Hz', zc: 'count', ssc: 'count', wamp: 'count'};
const IN_SIGNAL_UNIT = ['mav', 'rms', 'wl', 'mean', 'change', 'mpk', 'iav', 'mavfd', 'dasdv', 'mzp', 'ls', 'mavslp'];
const unitOf = (feature, unit) => FEATURE_UNITS[feature] ?? (IN_SIGNAL_UNIT.includes(feature) ? unit || 'unit not stated' : 'its own scale');

/** Plots rows that have a session, by when their sessions began. `series` is from a label to a function of a row. */
function sessionPlots(recordings) {
  const starts = new Map();
  for (const row of recordings) if (!starts.has(row.session)) starts.set(row.session, Date.parse(row.start_time) / 1e3);
  const times = [...starts.values()];
  // Files without a date of their own may all have the same one.
  const dates = recordings.every(row => row.start_known);
  const x = dates ? {label: 'Date (UTC)', dates, values: times} : {label: 'Session (number)', steps: true, values: times.map((_, index) => index + 1)};
  return (title, y, rows, series) => {
    const bySession = new Map(rows.map(row => [row.session, row]));
    return lines(title, x, y, series.map(([label, value]) =>
      ({label, values: [...starts.keys()].map(session => bySession.has(session) ? value(bySession.get(session)) ?? null : null)})));
  };
}

const fromZero = (_, low, high) => low || high ? [1.1 * Math.min(0, low), 1.1 * Math.max(0, high)] : [0, 1];
const eight = (first, all, list) => Array.from({length: Math.max(0, Math.min(CHANNELS, all - first + 1))},
  (_, index) => [`ch ${first + index}`, row => list(row)?.[first + index - 1]]);

function sessions(data, plot, who) {
  const rows = [...groups(data.recordings, row => row.session)].map(([session, own]) => {
    const worn = sum(own.map(row => row.worn_s ?? 0));
    return {session, worn, quality: worn ? sum(own.map(row => (row.worn_s ?? 0) * row.quality)) / worn : null};
  });
  const [unit, seconds] = rows.some(row => row.worn > 7200) ? ['h', 3600] : ['min', 60];
  return section('Sessions',
    columns(plot('Wear', {label: `Worn (${unit})`, range: fromZero}, rows, [['Worn', row => row.worn / seconds]]),
      plot('Quality', {label: 'Sound channel time (%)', range: [0, 105]}, rows, [['Quality', row => row.quality && 100 * row.quality]])),
    table(data.recordings.toReversed(), {
      'Start (UTC)': row => minuteOf(row.start_time) + (row.start_known ? '' : ' (a stand-in)'),
      Session: row => row.visit ? `${row.session} (${row.visit})` : row.session,
      Recording: row => link('recording', {...who, session: row.session, recording: row.recording}, row.recording),
      Device: row => [row.device, row.placement].filter(Boolean).join(' ') || null,
      'Recorded#': row => length(row.recorded_s), 'Worn#': row => length(row.worn_s), 'Quality#': row => percent(row.quality),
    }));
}

function bandPlots(data, plot, stream, first) {
  const rows = data.corrections.filter(row => row.stream === stream);
  if (rows.length === 0) return note('This stream has not been corrected. That needs a muscle signal, and --correction auto.');
  const all = Math.max(...rows.map(row => row.gains?.length ?? 0));
  const without = [...groups(rows.filter(row => row.method === 'none'), row => row.reason)];
  return [
    all > 0 && columns(
      rows.some(row => row.rotation != null)
        && plot('Rotation of the band', {label: 'Rotation (degrees)', range: [-190, 190]}, rows, [['Rotation', row => row.rotation]]),
      plot('Gain of each channel', {label: 'Gain (factor)', range: fromZero}, rows, eight(first, all, row => row.gains))),
    all > 0 && note(`At each session's end, with the arm level, against the reference session ${rows.findLast(row => row.gains).reference_session}.`),
    without.map(([reason, own]) => note(`No correction in ${own.length > 3 ? count(own.length, 'session') : own.map(row => row.session).join(', ')} (${reason}).`)),
    rows.some(row => row.mirrored) && note('Worn the other way round: ', rows.filter(row => row.mirrored).map(row => row.session).join(', '), '.')];
}

function correction(data, plot, who) {
  const node = el('div');
  const change = changes => { remember(changes); draw(); };
  function draw() {
    const wanted = query();
    const kind = data.kinds.find(each => each.stream === wanted.stream) ?? data.kinds[0];
    const feature = [wanted.feature, 'mav', 'rms', 'mean', ...kind.features].find(name => kind.features.includes(name));
    follow(node, 'api/features', {...who, stream: kind.stream, feature, label: wanted.label}, ({labels, means}) => {
      const all = Math.max(0, ...means.map(row => row.plain.length));
      const first = firstChannel(wanted.channel, all);
      const values = means.flatMap(row => [row.plain, row.corrected].flatMap(list => list.slice(first - 1, first - 1 + CHANNELS)));
      const y = {label: `${feature} (${unitOf(feature, kind.unit)})`, range: fromZero(null, Math.min(...values), Math.max(...values))};
      return [
        el('div', {class: 'controls'},
          choice('Stream', data.kinds.map(each => each.stream), kind.stream, stream => change({stream, label: null})),
          choice('Feature', kind.features, feature, name => change({feature: name})),
          choice('Label', [['', 'All windows'], ...labels.map(row => row.label)], wanted.label, label => change({label})),
          channelChoice(all, first, channel => change({channel}))),
        bandPlots(data, plot, kind.stream, first),
        means.length === 0 ? note('No window has this feature and label. Choose another.') : [
          columns(plot('Before correction', y, means, eight(first, all, row => row.plain)),
            plot('After correction', y, means, eight(first, all, row => row.corrected))),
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
    lines(`${name}: as it predicted`, {label: 'Date (UTC)', dates: true, values: rows.map(row => Date.parse(row.day) / 1e3)},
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

function subjectPage() {
  const {study, subject} = query();
  const who = {study, subject};
  addEventListener('popstate', () => location.hash || location.reload());
  return follow(main, 'api/subject', who, data => {
    const plot = sessionPlots(data.recordings);
    entitle(`Subject ${subject}`, study);
    return [el('h1', {}, `Subject ${subject}`), note('Study ', link('', {study}, study), ' · ', link('live', who, 'Live')),
      subjectOutcomes(who), sessions(data, plot, who), correction(data, plot, who), accuracy(data, who), fatigue(data, plot), gait(data, plot)];
  });
}
