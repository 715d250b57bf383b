// Chooses the page by the address.
'use strict';

const pageName = location.pathname.split('/').pop();

/** Names the window, and keeps the menu within the study. */
function entitle(title, study) {
  document.title = `${title} – Myolake`;
  replace(document.querySelector('nav'), Object.entries({'': 'Study', live: 'Live', models: 'Datasets and models'}).map(([page, words]) =>
    el('a', {href: address(page, {study}), 'aria-current': page === pageName && 'page'}, words)));
}

entitle('Dashboard');
({'': studyPage, subject: subjectPage, recording: recordingPage, live: livePage, models: modelsPage})[pageName]()
  .catch(error => replace(main, failure(error)))
  .finally(() => main.setAttribute('aria-busy', false));
