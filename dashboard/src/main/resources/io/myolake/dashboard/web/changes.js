// Recordings that were excluded or corrected after they were stored.
'use strict';

function changes({study, excluded, changes: amended}) {
  const name = ({subject, session, recording}) => [subject, session, recording].join(' / ');
  const what = row => [row.action, ...Object.entries(row.after ?? {}).map(([key, value]) => `${key}: ${row.before?.[key] || 'none'} → ${value || 'none'}`)].join('; ');
  const cutOff = (rows, rest) => rows[0].total > rows.length && note(`The latest ${rows.length} of ${whole(rows[0].total)}. ${rest}`);
  return [
    excluded.length > 0 && section('Excluded recordings', note('They are still stored, but count in no figure here.'), table(excluded, {
      Recording: row => link('recording', {study, subject: row.subject, session: row.session, recording: row.recording}, name(row)), Reason: row => row.reason,
    }), cutOff(excluded, 'The table recordings has all.')),
    amended.length > 0 && section('Amendments', table(amended, {
      'When (UTC)': row => minuteOf(row.time), Recording: name, Change: what, By: row => row.user_name, Reason: row => row.reason,
    }), cutOff(amended, 'The table amendments has all.'))];
}
