-- The Study page, and its parts on the Subject page. It shows the days up to `last`, as they were at `time`, and other things from `first` to `until`.

-- name: refusals
select file, study, subject, arrival_time::date as day, count(*) as count, max(arrival_time) as time,
  arg_max(left(place, 300), arrival_time) as place, arg_max(left(reason, 300), arrival_time) as reason
from source
group by all

-- name: latest
-- A clock that is ahead does not move the study's end.
select to_timestamp(max(time)) as time
from (select until as time from wear where day is not null union all select epoch(start_time) from included where study = $study and start_known)
where time <= epoch($now::timestamptz)

-- name: ends
-- The first day with data, and the latest date that it is for any subject.
select (select min(day) from wear) as first, coalesce(max(timezone(zone, $time::timestamptz)::date), $time::date) as last
from (select distinct zone from included where study = $study)

-- name: subjects
-- `ago` counts days back from the last one shown.
with own as (
  select subject, to_timestamp(max(until)) as last_data, to_timestamp(max(worn_until)) as last_worn,
    -- As text, since a list of 18,000 numbers is slow to hand over.
    string_agg(concat_ws(' ', ago, round(worn_s)::int, round(worn_s + off_s)::int, round(100 * quality)::int), ',' order by ago) filter (ago < $days::int) as days
  from (select *, ($last::date - day)::int as ago from days) where ago >= 0
  group by all
), known as (
  select subject, arg_max(zone, start_time) as zone, min(start_time) filter (start_known) as began, count(*) filter (not start_known) as undated,
    max(start_time) filter (start_known) as latest
  from included where study = $study group by all
), ahead as (
  select subject, greatest(latest, until) as ahead from known left join (select subject, to_timestamp(max(until)) as until from wear where day is not null group by all) using (subject)
  where ahead > $now::timestamptz + interval 10 minute
)
select subject, own.* exclude (subject), ahead, undated, m.finished, m.group_name, coalesce(m.wear_hours, s.wear_hours) as wear_hours,
  coalesce(zone, m.time_zone, s.time_zone, 'UTC') as time_zone,
  greatest(0, $last::date - timezone(coalesce(zone, m.time_zone, s.time_zone, 'UTC'), $time::timestamptz)::date)::int as today
from known full join (from study_subjects where study = $study) m using (subject) left join own using (subject) left join ahead using (subject)
left join (from studies where study = $study) s on true
where (own.subject is not null or began is null or began <= $time::timestamptz or began > $now::timestamptz) and ($everybody::boolean or subject = $subject)
order by natural_order(subject), subject

-- name: faults
-- What is wrong with each band in use: one that no later recording has taken the place of.
with shown as materialized (
  from wear where coalesce(day, make_timestamp((1e6 * since)::bigint)::date) <= $last::date and ($everybody::boolean or subject = $subject)
  qualify (day < max(day) over (partition by subject) - 1) is not true
), spans as (
  select subject, session, recording, band, min(since) as since, if(start_known, max(until), min(since)) as until, max(until) as recorded_until, max(worn_until) as worn_until
  from shown join included using (study, subject, session, recording) group by subject, session, recording, band, start_known
), in_use as (
  from spans window own as (partition by subject)
  qualify since = max(since) over own or until > max(since) over own + 1
    or session = arg_max(session, since) over own and since = max(since) over (partition by subject, session, band)
), last_ten as (
  select *, row_number() over (partition by subject, session, recording, stream order by time desc) as age
  from (select subject, session, recording, band, stream, channels, unnest(recent) as time, unnest(faults) as faults from shown join in_use using (subject, session, recording))
  qualify age <= 10
), marked as (
  select * exclude (faults), unnest(string_split(nullif(faults, ''), ',')) as fault, count(*) over (partition by subject, session, recording, stream) as minutes from last_ten
), channels as (
  -- In half of the last ten worn minutes, and not mended since.
  select subject, session, recording, band, stream, split_part(fault, ' ', 1)::int as channel, any_value(channels) as titles, mode(split_part(fault, ' ', 2)) as kind
  from marked group by subject, session, recording, band, stream, channel having 2 * count(*) >= max(minutes) and min(age) <= 2
)
select subject, session, recording, band, stream, kind, min(channel) as channel, count(*) as count,
  list(titles[channel] order by channel)[1:4] as names
from channels
group by all
union all by name
select subject, session, recording, band, 'off' as kind from in_use
where (recorded_until - worn_until < 300) is not true and recorded_until > epoch($time::timestamptz) - 86400
order by all

-- name: visits
create or replace table visits as from study_visits where study = $study and ($everybody::boolean or subject = $subject);

select subject, visit, status, planned_day, recorded_day from visits where status != 'unplanned' order by planned_day, natural_order(subject)

-- name: outcomes
-- Each visit's means by group. It follows the query above.
select outcome, concat_ws(' ', side, muscle, detail) as series, unit, coalesce(group_name, 'no group') as group_name, visit, any_value(v.day) as day,
  avg(value) as mean, stddev_samp(value) as deviation, count(*) as subjects
from main_outcomes o left join planned v using (study, visit) left join study_subjects m using (study, subject)
where study = $study and period = 'visit' and (subject, visit) not in (select (subject, visit) from visits where recorded_day not between $first::date and $until::date)
group by outcome, series, unit, coalesce(group_name, 'no group'), visit
order by outcome != 'wear_minutes', outcome, series, day, natural_order(visit), group_name

-- name: excluded
select subject, session, recording, excluded as reason, count(*) over () as total from recordings
where study = $study and excluded is not null and ($everybody::boolean or subject = $subject)
order by start_time desc limit 200

-- name: changes
select subject, session, recording, amended_time as time, user_name, action, "before", "after", reason, count(*) over () as total from amendments
where study = $study and amended_time::date between $first::date and $until::date and ($everybody::boolean or subject = $subject)
order by amended_time desc, subject, session, recording limit 200

-- name: rejects
-- What belongs to no known study is not for someone who may see only one.
select subject, day, sum(count)::bigint as count, arg_max(place, time) as place, arg_max(reason, time) as reason,
  sum(sum(count)) over ()::bigint as total
from refusals
where (study = $study or study is null and not $limited::boolean) and day between $first::date and $until::date
group by subject, day
order by day desc, subject
limit 10
