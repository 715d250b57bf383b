-- Wear and quality: what outcomes have summed up, and the minutes that have come since. Times are seconds since 1970.

-- name: wear_parts
from source

-- name: main_outcomes
from source where period = 'visit' or outcome = 'wear_minutes'

-- name: streams
select file, study, subject, session, recording, stream, modality, rate, channels, muscles, sides from source

-- name: minutes
from myolake_minutes(source)

-- name: unsummed
-- The subjects who have such minutes, by the day from which to look for them.
select day, list(subject order by subject) as subjects
from (
  select subject, floor((min(coalesce(until, epoch(start_time))) - 3600) / 86400)::bigint as day
  from included anti join (from wear_parts where ended) using (study, subject, session, recording)
  left join (select study, subject, session, recording, max(until) as until from wear_parts group by all) using (study, subject, session, recording)
  group by subject
)
group by day
order by day

-- name: tables
-- Makes `wear`, with rows as in wear_parts, and `days`, for one study.
create or replace table summed as from wear_parts semi join included using (study, subject, session, recording) where study = $study and stream is not null;

create or replace table new_minutes as
select m.* from minutes m left join (select subject, session, recording, stream, max(last_minute) as last_minute from summed group by all) using (subject, session, recording, stream)
where study = $study and first_sample > coalesce(last_minute, -1);

create or replace table new_pieces as from myolake_pieces(new_minutes);

create or replace view wear as from summed union all by name from myolake_wear(new_pieces);

create or replace view days as
with stored as (
  select subject, day, 60 * max(value) as worn_s
  from main_outcomes semi join summed using (study, subject, day) group by all
), spans as (
  -- Two devices at once count once, also where only one has been summed up.
  select p.subject, p.day, p.recording, p.stream, p.until, greatest(p.since, max(s.worn_until)) as since
  from new_pieces p left join summed s on s.subject = p.subject and s.day = p.day and p.since between s.since and s.worn_until
  where worn group by p.subject, p.day, p.recording, p.stream, p.since, p.until
), added as (
  select subject, day, sum(seconds) as added_s
  from (select subject, day, greatest(0, until - greatest(since, max(until) over earlier)) as seconds from spans
    window earlier as (partition by subject, day order by since, until rows between unbounded preceding and 1 preceding))
  group by all
)
select subject, day, coalesce(worn_s, 0) + coalesce(added_s, 0) as worn_s, off_s, quality, worn_until, until
from (
  select subject, day, max(recorded_s - worn_s) as off_s, sum(sound_s) / nullif(sum(worn_s), 0) as quality, max(worn_until) as worn_until, max(until) as until
  from wear where day is not null group by all
) left join stored using (subject, day) left join added using (subject, day);
