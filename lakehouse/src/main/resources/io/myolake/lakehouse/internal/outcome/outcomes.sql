-- Makes next_outcomes and next_missing from `parts`, for the days that have changed and for all visits.

create temp table changed_days as
select study, subject, day from old_parts union select study, subject, day from new_parts
union select study, subject, day from parts semi join (from subjects where replanned) using (study, subject);

-- The rows of a table that are made anew, with those of days that have lost their data.
create macro myolake_outdated(name) as table
from query_table(name) o where outcome in (select outcome from kinds)
  and (day is null or exists (from changed_days c where (c.study, c.subject, c.day) = (o.study, o.subject, o.day))
    or not exists (from parts p where p.kind = 'recorded' and (p.study, p.subject, p.day) = (o.study, o.subject, o.day)));

create temp table tagged as
select 'day' as period, null::text as visit, day as period_day, p.* from parts p semi join changed_days using (study, subject, day)
union all
select 'visit', visit, null, p.* from parts p join (select study, subject, session, visit from study_sessions where visit is not null) using (study, subject, session);

-- k stands for a period. Recordings without a date may all have the same stand-in, so each has a time line of its own.
create temp table p as
select dense_rank() over (order by study, subject, period, period_day, visit) as k, *, if(day is null, (session, recording)::text, '') as line from tagged;

create temp table spans as
select {k: k, kind: kind, side: coalesce(side, ''), line: line, day: if(kind = 'daytime', day::text, '')} as key, unnest(x) as since, unnest(x) + unnest(w) as until
from p where kind in ('wear', 'daytime', 'listening', 'active', 'gait');

create temp table times as
select key.k, key.kind, nullif(key.side, '') as side, key.day, count(*) as runs, sum(until - since) as seconds from myolake_runs(spans) group by all;

create temp table periods as
with daytime as (
  select k, study, day, coalesce(any_value(seconds), 0) as seconds
  from (select distinct k, study, day::text as day from p where day is not null) left join (from times where kind = 'daytime') using (k, day) group by all
), judged as (
  select k, sum(seconds) as daytime, count(*) filter (seconds >= 3600 * coalesce(valid_hours, 10) - 0.001) as good from daytime left join studies using (study) group by k
)
select k, study, subject, period, period_day as day, visit, daytime, coalesce(good, 0) >= if(period = 'day', 1, coalesce(valid_days, 3)) as valid, kinds, tremors
from (select k, study, subject, period, period_day, visit, list(distinct kind) as kinds, list(distinct source) filter (kind = 'tremor') as tremors from p group by all)
left join judged using (k) left join studies using (study);

create temp table found (k bigint, outcome text, value double, unit text, muscle text, side text, detail text, seconds double);

insert into found by name
select k, unnest(['wear_minutes', 'daytime_wear_minutes']) as outcome, unnest([coalesce(seconds, 0) / 60, daytime / 60]) as value, coalesce(seconds, 0) as seconds
from periods left join (select k, seconds from times where kind = 'wear') using (k);

insert into found by name
select k, 'quality_percent' as outcome, 100 * sum(x[1] * w[1]) / sum(w[1]) as value, any_value(seconds) as seconds
from p join (select k, seconds from times where kind = 'wear') using (k) where kind = 'quality' group by k;

-- Where a sensor was worn and showed none, that is a true zero. Contractions that overlap on one side are one.
insert into found by name
select l.k, l.side, l.seconds, unnest(['contractions', 'active_minutes']) as outcome, unnest([coalesce(a.runs, 0), coalesce(a.seconds, 0) / 60]) as value
from times l left join times a on a.kind = 'active' and a.k = l.k and a.side is not distinct from l.side where l.kind = 'listening';

insert into found by name
select k, side, 'fatigue_slope' as outcome, median(slope) as value, sum(seconds) as seconds
from (select k, side, unnest(x) as slope, unnest(w) as seconds from p where kind = 'hold') group by all;

insert into found by name
with levels as (
  select k, muscle, side, detail, 100 * exp(unnest(x) / 100) / peak as level, unnest(w) as seconds from p join peaks using (study, subject, session, source) where kind = 'amplitude'
), ranked as (
  select *, sum(seconds) over (partition by k, muscle, side, detail order by level) / sum(seconds) over (partition by k, muscle, side, detail) as share from levels
), figures as (
  select k, muscle, side, detail, sum(seconds) as seconds,
    [min(level) filter (share >= 0.1), min(level) filter (share >= 0.5), min(level) filter (share >= 0.9), 100 * coalesce(sum(seconds) filter (level < 0.5), 0) / sum(seconds)] as numbers
  from ranked group by all
)
select * exclude (numbers), unnest(['amplitude_p10', 'amplitude_p50', 'amplitude_p90', 'muscular_rest_percent']) as outcome, unnest(numbers) as value from figures;

insert into found by name
select k, side, detail, 'co_contraction' as outcome, sum(x[1] * w[1]) / sum(w[1]) as value, sum(w[1]) as seconds from p where kind = 'pair' group by all;

-- Of bouts that overlap, those of insoles count, and then the longest.
create temp table walks as
with bouts as (
  select k, line, x[1] as since, w[1] as seconds, list_transform(x, lambda v: if(isnan(v), null, v)) as x, row_number() over (order by source = 'foot-force', w[1], x, recording) as rank
  from p where kind = 'bout'
)
select k, seconds, x[2] as strides, x[3] as stride_s, x[4] as variation, x[5] as step, x[6] as swing
from bouts a anti join bouts b on a.k = b.k and a.line = b.line and b.rank > a.rank and b.since < a.since + a.seconds - 1 and a.since < b.since + b.seconds - 1;

insert into found by name
select k, t.seconds, unnest(['strides', 'walking_bouts', 'walking_minutes']) as outcome, unnest(coalesce(counts, [0, 0, 0])) as value
from times t left join (select k, [sum(strides), count(*), sum(seconds) / 60] as counts from walks group by k) using (k) where kind = 'gait';

insert into found by name
with classed as (
  select *, unnest(['', if(seconds between 10 and 30, '_10_30s', null), if(seconds > 30, '_over_30s', null), if(seconds > 60, '_over_60s', null)]) as suffix from walks
), figures as (
  select k, suffix, sum(seconds) as seconds, [avg(120 / stride_s), avg(stride_s), avg(variation), if(suffix = '', avg(step), null), if(suffix = '', avg(swing), null)] as numbers
  from classed where suffix is not null group by k, suffix
)
select k, seconds, unnest(['cadence', 'stride_time', 'stride_time_variation', 'step_asymmetry', 'swing_asymmetry']) || suffix as outcome, unnest(numbers) as value from figures;

insert into found by name
select k, side, detail, 'tremor_percent' as outcome, 100 * sum(w[1]) / nullif(sum(w[2]), 0) as value, sum(w[2]) as seconds from p where kind = 'tremor' and source = 'gyro' group by all;

insert into found by name
with powers as (
  select k, side, detail, unit, case source when 'gyro' then '' when 'accel' then 'accel_' else 'emg_' end as prefix, flatten(list(x)) as x, sum(w[1]) as seconds from p where kind = 'tremor' group by all
), figures as (
  -- Powers in units that differ cannot be put together.
  select *, list_aggregate(x, 'quantile_cont', [0.5, 0.9]) as numbers from powers qualify count(*) over (partition by k, side, detail, prefix) = 1
)
select k, side, detail, seconds, '(' || unit || ')²' as unit, prefix || 'tremor_power_' || unnest(['median', 'p90']) as outcome, unnest(numbers) as value from figures;

-- A recording's classes are those that the promoted version has given by predict, or else those that any version gave live.
insert into found by name
with latest as (
  select study, subject, name, first(model order by number desc, time desc) as model from promotions where action != 'shadow' group by all
), serving as (
  select s.study, s.subject, name as unit, first(model order by l.subject nulls last) as model
  from subjects s join latest l on l.study = s.study and coalesce(l.subject, s.subject) = s.subject where model is not null group by all
), given as (
  select k, side, unit, detail, if(bool_or(source = model and x[1] = 1) over (partition by k, session, recording, day, unit), if(source = model, w[2], 0), w[1]) as seconds
  from p join serving using (study, subject, unit) where kind = 'class'
)
select k, side, unit || '/' || detail as detail, 'class_minutes' as outcome, sum(seconds) / 60 as value, sum(sum(seconds)) over (partition by k, side, unit) as seconds
from given where seconds > 0 group by k, side, unit, given.detail;

create temp table next_outcomes as
select k, study, subject, period, day, visit, outcome, value::float::text::double as value, coalesce(f.unit, kinds.unit) as unit, muscle, side, detail, round(seconds / 60, 4) as data_minutes, valid
from found f join periods using (k) join kinds using (outcome) where isfinite(value);

create temp table next_missing as
select study, subject, period, day, visit, outcome,
  case
    when needs = 'clock' then 'Its recordings state no start'
    when not list_contains(kinds, 'wear') then 'No device was worn'
    when needs in ('contractions', 'holds') and not list_contains(kinds, 'listening') then 'No EMG was worn under a recipe that detects contractions'
    when needs = 'holds' then 'No contraction was a long hold'
    when needs in ('reference', 'pairs') and not list_contains(kinds, 'amplitude') then 'No EMG was worn under a recipe with the feature rms'
    when needs = 'pairs' and coalesce(cardinality(pairs), 0) = 0 then 'The study file names no pairs'
    when needs = 'pairs' and k in (select k from found where outcome = 'amplitude_p50') then 'No stream has both members of a pair, each with a reference'
    when needs in ('reference', 'pairs') then 'Its sessions have no whole second with the label "' || coalesce(reference_label, 'mvc') || '", which amplitudes are normalised to'
    when needs in ('gait', 'bouts', 'feet') and not list_contains(kinds, 'gait') then 'Neither insoles nor an accelerometer on a leg were worn'
    when needs = 'feet' and list_contains(kinds, 'bout') then 'No walk was measured under both feet'
    when needs in ('bouts', 'feet') then 'There was no such walking bout'
    when needs = 'model' then 'No promoted model has given its windows a class. Promote one, and run predict'
    when needs in ('rest', 'shaking') and list_contains(tremors, 'gyro') then if(needs = 'rest', 'The gyroscope was never at rest', 'No window has rest tremor')
    when needs = 'accel' and list_contains(tremors, 'accel') or needs = 'envelope' and list_has_any(tremors, ['emg', 'emg-envelope']) then 'Its recordings differ in their unit'
    else 'No ' || case needs when 'accel' then 'accelerometer' when 'envelope' then 'EMG' else 'gyroscope of a known unit' end || ' was worn under a recipe with --tremor'
  end as reason
from periods cross join kinds left join studies using (study) anti join next_outcomes using (k, outcome)
union all
select distinct study, subject, 'day', null, null, 'wear_minutes', 'Recordings that state no start belong to no day, and count only for their visits. Give one with recording set start=...'
from parts where day is null;
