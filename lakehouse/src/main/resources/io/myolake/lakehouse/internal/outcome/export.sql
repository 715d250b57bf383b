-- The outcomes in `chosen` with what is known of their subjects then, as the table `long`. A period has the facts of the start of its first recording.

create temp table long as
with starts as (
  select study, subject, session, p.day, s.visit, s.day - study_day as enrolled, greatest(min(r.start_time), timezone(any_value(s.time_zone), p.day::timestamp)) as since, bool_and(start_known) as known
  from outcome_parts p join recordings r using (study, subject, session, recording) join study_sessions s using (study, subject, session)
  where kind = 'recorded' group by study, subject, session, p.day, s.visit, s.day, study_day
), periods as (
  select study, subject, 'day' as period, day::text as name, first(s order by since, session) as opening from starts s where day is not null group by all
  union all
  select study, subject, 'visit', visit, first(s order by not known, since, session) from starts s where visit is not null group by all
), described as (
  select p.*, map_concat(map_from_entries(list_transform(coalesce(k.entries, []), lambda e: (e.name, e.entry.text))), coalesce(v.own, map {})) as facts
  from (select *, if(opening.known, opening.since, '-infinity') as since from periods) p
  left join myolake_session_facts() v on v.study = p.study and v.subject = p.subject and v.session = p.opening.session
  asof left join myolake_timeline('fact') k on k.study = p.study and k.subject = p.subject and p.since >= k.since
)
select o.study, o.subject, coalesce(d.facts['group'], m.group_name) as "group", o.period, coalesce(o.day, opening.day) as day, coalesce(o.visit, opening.visit) as visit,
  (coalesce(o.day, opening.day) - opening.enrolled)::integer as study_day, valid, coalesce(facts, map {}) as facts, outcome, muscle, side, detail, value, unit, data_minutes
from chosen o left join described d on d.study = o.study and d.subject = o.subject and d.period = o.period and d.name = coalesce(o.day::text, o.visit)
left join study_subjects m on m.study = o.study and m.subject = o.subject;
