-- Ends in the view "findings", for some subjects. It is given two tables: "reached", the offsets below
-- which everything was committed when it began, and "finished", the recordings that had totals then.
-- One of those that is `mended` may have been ended without its last frame.

create macro span(what, first, last) as
  case when first = last then what || ' ' || first else what || 's ' || first || ' to ' || last end;

create table numbered as
select study, subject, session, recording, sequence, last, kafka_offset < coalesce(until, 0) as settled,
  lag(sequence, 1, -1) over (partition by study, subject, session, recording order by sequence) as before
from frames left join reached on log = kafka_log;

create table extents as
select study, subject, session, recording, count(*) as stored, max(sequence) + 1 as next_sequence, bool_or(last) as has_last,
  bool_or(settled) as settled, bool_or(sequence > before + 1) as has_holes
from numbered group by all;

-- The blocks that have been processed, or wait behind a hole.
create table processed as
select study, subject, session, recording, b.stream, b.first_sample as first, b.first_sample + b.samples as beyond,
  list_min(list_transform(b.gaps, lambda g: g.first_sample)) as gap_first,
  list_max(list_transform(b.gaps, lambda g: g.first_sample + g.samples)) as gap_beyond
from (
  select study, subject, session, recording, unnest(blocks) as b
  from frames left join reached on log = kafka_log
  anti join late_frames using (study, subject, session, recording, sequence)
  where kafka_offset < coalesce(until, 0) or (study, subject, session, recording) in (select (study, subject, session, recording) from finished));

create table unbroken as
with pieces as (
  select study, subject, session, recording, stream, first, coalesce(gap_first, beyond) as beyond from processed
  union all
  select study, subject, session, recording, stream, gap_beyond, beyond from processed where gap_beyond < beyond
), marked as (
  select *, first is distinct from lag(beyond) over (partition by study, subject, session, recording, stream order by first, beyond) as begins from pieces
), runs as (
  select *, sum(begins::int) over (partition by study, subject, session, recording, stream order by first, beyond) as run from marked
)
select study, subject, session, recording, stream, min(first) as first, max(beyond) as beyond from runs group by study, subject, session, recording, stream, run;

-- Their windows are gone by right.
create view unexpired as from totals anti join expirations using (study, subject, session, recording);

create table windows as
select study, subject, session, recording, stream, first_sample
from features semi join recordings using (study, subject, session, recording, recipe);

create table counted as
select study, subject, session, recording, stream, count(*) as found, max(first_sample) as latest from windows group by all;

-- Window k covers the samples from k * step on, and must be there if none of them is missing.
create view absent as
with wanted as (
  select study, subject, session, recording, stream, step_samples as step,
    step_samples * unnest(range((first + step_samples - 1) // step_samples, (beyond - window_samples) // step_samples + 1)) as first_sample,
    has_holes and t.windows is null as waits, latest
  from unbroken join (select distinct study, subject, session, recording, stream, window_samples, step_samples from streams) using (study, subject, session, recording, stream)
  join extents using (study, subject, session, recording)
  left join counted using (study, subject, session, recording, stream)
  left join (select study, subject, session, recording, stream, max(windows) as windows from totals group by all) t using (study, subject, session, recording, stream)
  where beyond - first >= window_samples and t.windows is distinct from coalesce(found, 0)
)
select *, first_sample // step - row_number() over (partition by study, subject, session, recording, stream order by first_sample) as run
from wanted anti join windows using (study, subject, session, recording, stream, first_sample)
anti join expirations using (study, subject, session, recording)
where not waits or first_sample < latest;

create macro repeated(name) as table
select study, subject, session, recording, name as name, sum(copies - 1) as extra
from (select *, count(*) as copies from query_table(name) group by all) where copies > 1 group by all;

create view findings (kind, study, subject, session, recording, place, detail) as
select 'missing', study, subject, session, recording, before, span('frame', before + 1, sequence - 1)
from numbered where sequence > before + 1
union all
select 'missing', study, subject, session, recording, coalesce(next_sequence, 0), 'frames from ' || coalesce(next_sequence, 0) || ' to the end'
from finished left join extents using (study, subject, session, recording) where has_last is not true and not (mended and stored is not null)
union all
select 'doubled', study, subject, session, recording, sequence, 'frame ' || sequence from numbered where sequence = before
union all
select 'missing', study, subject, session, recording, 0, 'its row in recordings'
from extents anti join recordings using (study, subject, session, recording) where settled
union all
select distinct 'missing', study, subject, session, recording, 0, 'the row of ' || stream || ' in streams'
from processed anti join streams using (study, subject, session, recording, stream)
union all
select distinct 'missing', study, subject, session, recording, 0, 'the row of ' || stream || ' in totals'
from processed anti join totals using (study, subject, session, recording, stream)
semi join (select * from numbered where last and settled) using (study, subject, session, recording)
semi join (select * from extents where not has_holes) using (study, subject, session, recording)
anti join late_frames using (study, subject, session, recording)
union all
select 'missing', study, subject, session, recording, min(first_sample),
  count(*) || ' in features of ' || stream || ': the windows from ' || span('sample', min(first_sample), max(first_sample))
from absent group by study, subject, session, recording, stream, run
union all
select case when windows > coalesce(found, 0) then 'missing' else 'doubled' end, study, subject, session, recording, -1,
  'features has ' || coalesce(found, 0) || ' windows of ' || stream || ', and totals says ' || windows
from unexpired semi join finished using (study, subject, session, recording) left join counted using (study, subject, session, recording, stream)
where windows <> coalesce(found, 0)
union all
select 'missing', study, subject, session, recording, -1,
  'the frames of ' || stream || ' end at sample ' || coalesce(beyond, 0) || ', and totals says ' || samples + missing
from totals semi join finished using (study, subject, session, recording)
left join (select study, subject, session, recording, stream, max(beyond) as beyond from processed group by all) using (study, subject, session, recording, stream)
where samples + missing > coalesce(beyond, 0)
union all
select 'doubled', study, subject, session, recording, min(first_sample), count(*) || ' in features of ' || stream || ', from sample ' || min(first_sample) || ' on'
from (select * from windows group by all having count(*) > 1) group by study, subject, session, recording, stream
union all
select 'doubled', study, subject, session, recording, 0, extra || ' in ' || name
from ({repeated})
union all
select 'late', study, subject, session, recording, min(sequence), count(*) || ' of the ' || span('frame', min(sequence), max(sequence)) || ', until reprocess --stale'
from late_frames group by study, subject, session, recording
union all
select 'lost', study, subject, session, recording, 0, place || ': ' || reason
from rejects where place = 'the agent''s spool' or regexp_full_match(place, '\d{12}\.spool, byte \d+');
