-- Finds whose outcomes are outdated, by digests of all that they rest on. Raise the number in a digest when its sums are to be made anew.

create temp table marks as select study, subject, session, recording, kind, source as digest, x[1] as latest from outcome_parts where kind in ('recording', 'plan');

create temp table bases as
with ends as (
  select study, subject, session, recording, max(end_time) as ended, list((stream, end_time, samples, missing, windows) order by stream) as counts from totals group by all
), described as (
  select study, subject, session, recording, list((stream, modality, rate, unit, channels, muscles, sides) order by stream) as streams from streams group by all
), labelled as (
  select study, subject, session, recording, (count(*), max(loaded_time)) as labels from annotations where kind = 'label' group by all
), lost as (
  select study, subject, session, recording, count(*) as losses from losses group by all
), each_one as (
  select study, subject, session, recording, start_time, ended, cardinality(pairs) > 0 as paired,
    coalesce(r.time_zone, m.time_zone, s.time_zone, 'UTC') as zone,
    md5((2, recipe, start_time, start_known, content, device, placement, zone, counts, streams, labels, losses, reference_label, pairs)::text) as digest
  from recordings r
  left join ends using (study, subject, session, recording) left join described using (study, subject, session, recording)
  left join labelled using (study, subject, session, recording) left join lost using (study, subject, session, recording)
  left join study_subjects m using (study, subject) left join studies s using (study)
  where excluded is null
)
-- Co-contraction needs the reference when it is summed up, and that may lie in any recording of the session.
select * replace (if(paired, digest || bit_xor(md5_number(recording || digest)) over (partition by study, subject, session), digest) as digest) from each_one;

-- A recording that is gone has no digest. One whose features have expired keeps its sums.
create temp table states as
select study, subject, session, recording, b.digest, zone, b.digest is distinct from m.digest and (b.digest is null or m.digest is null or (study, subject, session, recording) not in (select (study, subject, session, recording) from expirations)) as changed, b.ended is null and b.digest is not null as open,
  epoch_us(start_time) as began, epoch_us(b.ended) as ended,
  local_day(to_timestamp(latest - 3600), zone) as open_day, epoch_us(timezone(zone, open_day::timestamp)) as open_since
from bases b full join (from marks where kind = 'recording') m using (study, subject, session, recording);

create temp table plans as
with people as (
  select study, subject from states union select study, subject from marks
), promoted as (
  select p.study, p.subject, max(time) as promoted from people p join promotions o on o.study = p.study and coalesce(o.subject, p.subject) = p.subject group by all
), annotated as (
  select study, subject, (count(*), max(loaded_time)) as annotated from annotations group by all
), digests as (
  select study, subject, md5((1, s, m, promoted, if(cardinality(s.queries) > 0, annotated, null))::text) as digest
  from people left join study_subjects m using (study, subject) left join studies s using (study)
  left join promoted using (study, subject) left join annotated using (study, subject)
)
select study, subject, d.digest, d.digest is distinct from k.digest as changed from digests d left join (from marks where kind = 'plan') k using (study, subject);
