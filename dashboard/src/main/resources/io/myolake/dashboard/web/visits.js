// The visits that the study file plans, as they stand today.
'use strict';

const VISIT_STATES = {recorded: '', early: '', late: '', due: 'fair', missed: 'poor', upcoming: 'off', cancelled: 'off'};

/** How many subjects are in each state, and by name those who are due or have missed it. */
function studyVisits(data) {
  const cell = state => ([, rows]) => {
    const own = rows.filter(row => row.status === state);
    return own.length === 0 ? null : ['due', 'missed'].includes(state)
      ? el('span', {}, tag(whole(own.length), VISIT_STATES[state]),
        own.map((row, index) => [index > 0 && ', ', link('subject', {study: data.study, subject: row.subject}, row.subject)]))
      : whole(own.length);
  };
  const states = Object.keys(VISIT_STATES).filter(state => data.visits.some(row => row.status === state));
  return data.visits.length > 0 && section('Visits',
    table([...groups(data.visits, row => row.visit)],
      {Visit: ([name]) => name, ...Object.fromEntries(states.map(state => [state[0].toUpperCase() + state.slice(1), cell(state)]))}),
    note('Subjects in each state, as of today.'));
}

const subjectVisits = ({visits}) => visits.length > 0 && section('Visits', table(visits, {
  Visit: row => row.visit, State: row => tag(row.status, VISIT_STATES[row.status]), Planned: row => row.planned_day, Recorded: row => row.recorded_day}));
