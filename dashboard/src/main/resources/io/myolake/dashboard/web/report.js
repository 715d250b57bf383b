// Draws a report from the data in its file.
'use strict';

const {study, models, made, software} = JSON.parse(document.getElementById('data').textContent);
document.title = `Study ${study.study} – Myolake`;
replace(document.querySelector('main'),
  el('h1', {}, `Study ${study.study}`), el('p', {}, `Period: ${dayBefore(study, study.days - 1)} to ${study.last_day}, in each subject's local days. Visits' states, exclusions, models and datasets are as of today.`),
  asOf(study), attention(study), wear(study), studyVisits(study), studyOutcomes(study), changes(study), rejects(study), versions(models), datasets(models),
  note(`Written by ${software} on ${minuteOf(made)} UTC.`));
