-- Summaries that several pages share. Each selects from one table's files, as `source`.

-- name: recordings
select file, study, subject, session, recording, start_time, start_known, device, placement, recipe, time_zone, visit
from source where excluded is null

-- name: streams
select file, study, subject, session, recording, stream, modality, rate, unit, features from source

-- name: wear
-- The flag mains is no fault here: it marks every rest, and the notch removes that hum.
with channels as (
  select *, missing / samples as lost,
    greatest(lost, flat_windows, lead_off_windows) >= 0.5 as off,
    greatest(lost, flat_windows, lead_off_windows, clipping_windows::double, motion_windows, hum_windows, heartbeat_windows) as fault
  from {dated}
), minutes as (
  select file, study, subject, session, recording, stream, recipe, start_time, day,
    max(samples - missing) as samples, avg(off::int) <= 0.5 as worn, avg(fault) as fault,
    list({channel: channel, name: channel_name, kind: case fault
      when lead_off_windows then 'lead-off' when flat_windows then 'flat' when clipping_windows then 'clipping'
      when motion_windows then 'motion' when hum_windows then 'hum' when heartbeat_windows then 'heartbeat' else 'gap' end}) filter (channels.fault >= 0.2) as faults
  from channels
  group by all
)
select file, study, subject, session, recording, stream, recipe, day,
  sum(samples)::bigint as samples,
  coalesce(sum(samples) filter (worn), 0)::bigint as worn_samples,
  sum(samples * (1 - fault)) filter (worn) as sound_samples,
  max(start_time) as last_minute,
  max(start_time) filter (worn) as last_worn,
  arg_max({time: start_time, faults: faults}, start_time, 10) filter (worn) as recent
from minutes
group by all

-- name: dated
-- Not a summary: a summary's source, with the subject's own day. `members` has what the study files say, and null for any other subject.
(select s.*, timezone(coalesce(r.time_zone, m.time_zone, d.time_zone, 'UTC'), s.start_time)::date as day
from source s
left join (select distinct study, subject, session, recording, time_zone from recordings where time_zone is not null) r using (study, subject, session, recording)
left join members m on m.study = s.study and m.subject = s.subject
left join members d on d.study = s.study and d.subject is null)

-- name: worn
-- Not a summary: what a query gets for this name in braces. Motion sensors count only where no muscle is measured.
select *, worn_samples / rate as worn_s, sound_samples / rate as sound_s, samples / rate as recorded_s
from wear
join (select * exclude (file) from recordings) using (study, subject, session, recording, recipe)
join (select * exclude (file, features) from streams) using (study, subject, session, recording, stream)
where study = $study
qualify modality in ('emg', 'emg-envelope', 'fmg', 'mmg', 'eim')
  = bool_or(modality in ('emg', 'emg-envelope', 'fmg', 'mmg', 'eim')) over (partition by subject, day)

-- name: models
from source

-- name: evaluations
from source
