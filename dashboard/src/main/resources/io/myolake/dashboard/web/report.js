// Draws a report from the data in its file.
'use strict';

const {study, models, made, software} = JSON.parse(document.getElementById('data').textContent);
document.title = `Study ${study.study} – Myolake`;
replace(document.querySelector('main'),
  el('h1', {}, `Study ${study.study}`), asOf(study), attention(study, []), wear(study), studyOutcomes(study), rejects(study), versions(models), datasets(models),
  note(`Written by ${software} on ${minuteOf(made)} UTC.`));
