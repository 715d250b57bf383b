-- name: refusals
select file, study, subject, arrival_time::date as day, count(*) as count, max(arrival_time) as time,
  arg_max(left(place, 300), arrival_time) as place, arg_max(left(reason, 300), arrival_time) as reason
from source
group by all

-- name: latest
select greatest(
  (select max(last_minute) + interval 1 minute from wear where study = $study),
  (select max(start_time) from recordings where study = $study)) as time

-- name: last_day
-- The latest date that it is for any subject.
select greatest($time::date, max(timezone(time_zone, $time::timestamptz)::date)) as day
from (select time_zone from recordings where study = $study union select time_zone from members where study = $study)

-- name: subjects
-- A day's wear is that of the stream which was worn longest. `ago` counts days back from the last one shown.
with by_stream as (
  select subject, day, sum(worn_s) as worn_s, sum(sound_s) as sound_s, sum(recorded_s) as recorded_s,
    max(last_minute) as last_minute, max(last_worn) as last_worn
  from ({worn})
  where day <= $last::date
  group by subject, day, device, placement, stream
), days as (
  select subject, ($last::date - day)::int as ago, max(worn_s) as worn_s, max(recorded_s) as recorded_s,
    sum(sound_s) / nullif(sum(worn_s), 0) as quality, max(last_minute) as last_minute, max(last_worn) as last_worn
  from by_stream
  group by all
), own as (
  select subject, max(last_minute) as last_minute, max(last_worn) as last_worn,
    -- As text, since a list of 18,000 numbers is slow to hand over.
    string_agg(concat_ws(' ', ago, round(worn_s)::int, round(recorded_s)::int, round(100 * quality)::int), ',' order by ago)
      filter (ago < $days::int) as days
  from days
  group by all
)
select subject, own.* exclude (subject), m.finished, coalesce(m.wear_hours, d.wear_hours) as wear_hours,
  greatest(0, $last::date - timezone(coalesce(zone, m.time_zone, d.time_zone, 'UTC'), $time::timestamptz)::date)::int as today
from (select subject, arg_max(time_zone, start_time) as zone from recordings where study = $study and start_time::date <= $time::date group by all)
left join own using (subject)
left join (from members where study = $study) m using (subject)
left join (select time_zone, wear_hours from members where study = $study and subject is null) d on true
order by regexp_replace(subject, '\d+$', ''), length(subject), subject

-- name: faults
-- Channels with a fault in at least half of the last ten minutes in which their band was worn.
with wear as (
  from main.wear semi join (
    select study, subject, max(day) as day from main.wear where day <= $last::date and last_worn is not null group by all
  ) using (study, subject, day)
), minutes as (
  select subject, device, placement, stream, session, recording, unnest(recent, recursive := true) from ({worn})
), last_ten as (
  from minutes
  window band as (partition by subject, device, placement, stream order by time desc)
  qualify row_number() over band <= 10 and session = first(session) over band
), counted as (
  select *, count(*) over (partition by subject, device, placement, stream) as minutes from last_ten
), channels as (
  select subject, stream, arg_max(session, time) as session, arg_max(recording, time) as recording,
    channel, name, mode(kind) as kind
  from (select * exclude (faults), unnest(faults, recursive := true) from counted)
  group by subject, device, placement, stream, channel, name
  having 2 * count(*) >= max(minutes)
)
select subject, stream, session, recording, kind, min(channel) as channel, count(*) as count,
  list(name order by channel)[1:4] as names
from channels
group by all
order by all

-- name: rejects
select subject, day, sum(count)::bigint as count, arg_max(place, time) as place, arg_max(reason, time) as reason,
  sum(sum(count)) over ()::bigint as total
from refusals
where coalesce(study, $study) = $study
group by subject, day
order by day desc, subject
limit 10
