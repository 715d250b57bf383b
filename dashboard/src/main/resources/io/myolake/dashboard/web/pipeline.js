// The pipeline's state, as myolake status gives it.
'use strict';

function pipeline(status) {
  const runs = !['idle', 'down'].includes(status.service);
  return section('Pipeline',
    facts({
      State: runs ? status.service : 'not running',
      Lag: status.lag_messages == null ? null : count(status.lag_messages, 'message'),
      'Last commit': status.last_commit && `${minuteOf(status.last_commit)} UTC`,
      'Devices recording': runs ? whole(status.devices.filter(device => device.state === 'recording').length) : null,
      'Stale recordings': whole(status.stale.length),
    }),
    status.alerts.map(alert => el('p', {}, tag(alert.name, alert.level === 'critical' ? 'poor' : 'fair'), alert.message)),
    !runs && note('To take data from live devices, stop this dashboard and start myolake up.'));
}
