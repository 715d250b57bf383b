// The pipeline's state, as myolake status gives it.
'use strict';

/** What to do in each state but running. */
const SERVICE_ADVICE = {
  idle: 'No pipeline is running here. To take data from live devices, stop this dashboard and start myolake up.',
  down: 'No pipeline is running here, so nothing new arrives. Stop this dashboard and start myolake up. Agents keep their data until then.',
  starting: 'The pipeline is starting. Wait a moment: agents connect by themselves, and keep their data until then.',
  paused: 'The pipeline has paused for a withdrawal or a repair, and goes on by itself. Agents keep their data until then.',
  stopping: 'The pipeline is stopping. Agents keep their data until myolake up runs again.',
};

function pipeline(status) {
  const runs = !['idle', 'down'].includes(status.service);
  return section('Pipeline',
    facts({
      State: runs ? status.service : 'not running',
      Lag: status.lag_messages == null ? null : count(status.lag_messages, 'message'),
      'Last commit': status.last_commit && `${minuteOf(status.last_commit)} UTC`,
      'Devices recording': status.service === 'running' ? whole(status.devices.filter(device => device.state === 'recording').length) : null,
      'Recordings to reprocess': whole(status.stale.length),
    }),
    status.alerts.map(alert => el('p', {}, tag(alert.name, alert.level === 'critical' ? 'poor' : 'fair'), alert.message)),
    SERVICE_ADVICE[status.service] && note(SERVICE_ADVICE[status.service]));
}

/** What everybody who opens the Study page must see first. */
const alarms = status => status.alerts.filter(alert => alert.level === 'critical')
  .map(alert => alert.name === 'down' ? note(SERVICE_ADVICE.down) : failure(alert));
