-- Recordings in the terms of their study: local days, visits and muscles.

create macro local_day(instant, zone) as timezone(coalesce(zone, 'UTC'), instant)::date;

create view study_sessions as
with own as (
  select study, subject, session, min(start_time) filter (start_known) as start_time, count(*) as recordings,
    arg_min(visit, (start_time, recording)) as stated, arg_min(time_zone, (start_time, recording)) as zone
  from recordings where excluded is null group by all
), dated as (
  select o.* exclude (zone), m.group_name, coalesce(zone, m.time_zone, s.time_zone, 'UTC') as myolake_zone,
    local_day(start_time, myolake_zone) as day, m.enrolled::date as given, visit_days, visit_tolerances
  from own o left join study_subjects m using (study, subject) left join studies s using (study)
), counted as (
  select *, (day - coalesce(given, min(day) over (partition by study, subject)))::integer as study_day from dated
)
select study, subject, session, group_name,
  -- Of the planned visits whose tolerance reaches the day, the nearest.
  coalesce(stated, list_min(list_transform(
    list_filter(map_entries(visit_days), lambda v: abs(v.value - study_day) <= visit_tolerances[v.key]),
    lambda v: {distance: abs(v.value - study_day), day: v.value, name: v.key})).name) as visit,
  start_time, myolake_zone as time_zone, day, study_day, recordings
from counted;

comment on view study_sessions is 'One row for each session that is not excluded: its visit, its local day, and the days since enrolment';

create view study_visits as
with people as (
  select study, subject, m.group_name, coalesce(finished, false) as finished, coalesce(enrolled::date, first_day) as enrolled,
    local_day(now(), coalesce(m.time_zone, s.time_zone)) as today, visit_days, visit_tolerances
  from (select study, subject, min(day) as first_day from study_sessions group by all)
  full join study_subjects m using (study, subject) left join studies s using (study)
), planned as (
  select study, subject, v.key as visit, enrolled + v.value::integer as planned_day, v.value as number, visit_tolerances[v.key]::integer as tolerance
  from (select *, unnest(map_entries(visit_days)) as v from people)
), recorded as (
  select study, subject, visit, min(day) as recorded_day, list(session order by start_time, session) as sessions
  from study_sessions where visit is not null group by all
)
select study, subject, group_name, visit, planned_day, recorded_day, (recorded_day - planned_day)::integer as days_off, sessions,
  case
    when number is null then 'unplanned'
    when days_off > tolerance then 'late'
    when days_off < -tolerance then 'early'
    when sessions is not null then 'recorded'
    when today > planned_day + tolerance then 'missed'
    when finished then 'cancelled'
    when today >= planned_day - tolerance then 'due'
    else 'upcoming'
  end as status
from planned full join recorded using (study, subject, visit) join people using (study, subject)
order by study, subject, number, visit;

comment on view study_visits is 'One row for each subject and each visit that is planned or recorded';
