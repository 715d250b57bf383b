// The page of datasets and models.
'use strict';

/** The settings that only some kinds of model read. */
const READERS = {cost: ['svm'], 'max-support-vectors': ['svm'], gamma: ['svm', 'ridge'], 'random-features': ['ridge'], ridge: ['ridge'], scale: ['lda', 'svm', 'ridge']};

const scoreOf = (kind, score) => score == null ? null : ['ridge', 'onnx-regression'].includes(kind) ? `R² ${score.toFixed(2)}` : percent(score, 1);
const featuresOf = row => row.corrected ? 'corrected' : 'plain';

const flattered = (row, words) => row.labels_withheld ? null : tag(words, 'fair');
const modelScore = row => [scoreOf(row.kind, row.score), ' ', row.corrected && row.score != null && flattered(row, 'may be too high')];
const SEEN = 'A score that may be too high is from before Myolake kept the test labels from correction. Train the model again.';

/** A dataset from before they were counted has no number. */
function seenLabels({corrected, test, seen_test_windows: seen}) {
  return corrected && test > 0 && seen !== 0 && note(tag(`Correction ${seen == null ? 'may have had' : 'had'} its test labels`, 'fair'),
    ' myolake dataset show says how to mend that.');
}

function datasets(data) {
  return section('Datasets', data.datasets.length === 0 ? el('p', {}, 'None yet. Make one with myolake dataset create NAME.') : table(data.datasets, {
    Name: row => row.dataset,
    'Made (UTC)': row => minuteOf(row.created_time),
    From: row => [`${row.features.join(', ')} of ${row.stream}, ${featuresOf(row)}`,
      note(`Recipe ${row.recipe}`, row.condition && `, where ${row.condition}`, `; Myolake ${row.software}`)],
    Split: row => [row.split, seenLabels(row)],
    'Subjects#': row => whole(row.subjects) + (row.subjects < row.first_subjects ? ` (${row.first_subjects - row.subjects} withdrawn)` : ''),
    'Training windows#': row => whole(row.train ?? 0),
    'Test windows#': row => whole(row.test ?? 0),
  }));
}

function versions(data) {
  return section('Models', data.versions.length === 0 ? el('p', {}, 'None yet. Train one with myolake train DATASET.') : [
    table(data.versions, {
      Name: row => [link('models', {study: data.study, model: row.model}, `${row.name} ${row.version}`), ' ', row.promoted && tag('predicts')],
      Subject: row => row.subject == null ? 'all' : link('subject', {study: data.study, subject: row.subject}, row.subject),
      'Trained (UTC)': row => minuteOf(row.created_time),
      Kind: row => row.kind, Dataset: row => row.dataset, Features: featuresOf,
      'Test windows#': row => whole(row.test_windows), 'Score#': modelScore,
    }),
    note('A score is balanced accuracy, or the mean R², on the dataset\'s test windows.'),
    data.versions.some(row => row.corrected && !row.labels_withheld) && note(SEEN)]);
}

function confusion({classes, confusion: counts}) {
  const cell = (truth, given) => {
    const row = counts.slice(truth * classes.length, (truth + 1) * classes.length);
    return el('td', {class: 'number', style: {background: `rgb(42 120 181 / ${0.55 * row[given] / (sum(row) || 1)})`}}, whole(row[given]));
  };
  return el('figure', {class: 'scroll', tabindex: 0}, el('figcaption', {}, 'Test windows of each label, by the class that they were given'), el('table', {},
    el('tr', {}, el('th', {}, 'Label'), classes.map(name => el('th', {class: 'number', scope: 'col'}, name))),
    classes.map((name, truth) => el('tr', {}, el('th', {scope: 'row'}, name), classes.map((_, given) => cell(truth, given))))),
  numbers('Confusion', () => [['Label', ...classes], ...classes.map((name, truth) => [name, ...counts.slice(truth * classes.length, (truth + 1) * classes.length)])]));
}

function details({model: [model], folds}) {
  if (!model) return failure(new Error('Cannot find this model: it may have been deleted. Choose one below.'));
  return section(`${model.name} ${model.version}${model.subject == null ? '' : ` of ${model.subject}`}`,
    facts({Score: modelScore(model), Dataset: model.dataset, Recipe: model.recipe, Stream: model.stream, Features: featuresOf(model),
      'Training windows': whole(model.train_windows), Seed: String(model.seed), Id: model.model}),
    note([model.kind, ...Object.entries(model.settings).filter(([name]) => READERS[name]?.includes(model.kind) ?? true).map(entry => entry.join(' '))].join(' · ')),
    columns(
      model.confusion?.length > 0 ? confusion(model) : table(Object.entries(model.scores ?? {}), {Measure: row => row[0], 'Value#': row => short(row[1])}),
      folds.length === 0 ? note('For scores across days, positions or channels, train with --evaluate.') : table(folds, {
        Across: row => row.across, Fold: row => row.fold, 'Windows#': row => whole(row.windows),
        'Plain#': row => scoreOf(model.kind, row.plain),
        'Label-free#': row => [scoreOf(model.kind, row.corrected), ' ', flattered(row, 'may be too high: not label-free')],
        'Calibrated#': row => scoreOf(model.kind, row.calibrated)})));
}

async function modelsPage() {
  const draw = data => {
    entitle('Datasets and models', data.study);
    return [el('h1', {}, `Datasets and models of ${data.study}`), el('div', {class: 'controls'}, studyChoice(data)),
      data.model && details(data), versions(data), datasets(data)];
  };
  await follow(main, 'api/models', query(), draw);
  keepCurrent(main, 3, () => ask('api/models', query()).then(draw));
}
