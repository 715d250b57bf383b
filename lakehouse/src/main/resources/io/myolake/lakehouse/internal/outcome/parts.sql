-- Sums up the recordings in the table `due` by their local days, into new_parts. Times are seconds since 1970.

create temp table old_parts as
select p.* from outcome_parts p join due d using (study, subject, session, recording) where open_day is null or p.day >= open_day or kind = 'recording'
union all from outcome_parts where kind = 'plan';

create temp table new_parts as from outcome_parts where false;

create temp table own as
select row_number() over () as r, d.*, r.recipe, start_known, concat(device, '/', placement) as mount, settings::json as settings,
  lower(coalesce(reference_label, 'mvc')) as reference_label, pairs,
  nullif(regexp_extract(lower(coalesce(placement, '')), '(?:^|[^a-z])(left|right)', 1), '') as placed
from due d join recordings r using (study, subject, session, recording) join recipes using (recipe) left join studies using (study)
where digest is not null;

create temp table own_streams as
select r, study, subject, session, recording, recipe, stream, modality, rate, unit, channels, muscles, sides, step_samples / rate as step_s, window_samples / rate as window_s,
  concat(mount, '/', stream, '/', unit) as sensor, modality in ('emg', 'emg-envelope') as is_emg, modality in ('emg', 'emg-envelope', 'fmg', 'mmg', 'eim') as muscular,
  case when list_unique(sides) = 1 and sides[1] != '' then sides[1]
    else coalesce(nullif(regexp_extract(lower(stream), '(?:^|[^a-z])(left|right)', 1), ''), placed) end as side
from own join streams using (study, subject, session, recording);

create temp table own_channels as
select r, stream, channel, is_emg, channels[channel] as name, nullif(muscles[channel], '') as muscle, coalesce(nullif(sides[channel], ''), side) as side, sensor || '/' || channel as sensor
from (select *, generate_subscripts(channels, 1) as channel from own_streams);

create temp view own_quality as select *, 0 as file from quality semi join own using (study, subject, session, recording, recipe);

create temp table own_minutes as from myolake_minutes(own_quality);

create temp table own_pieces as from myolake_pieces(own_minutes);

create temp table old_wear as select w.* from wear_parts w join due using (study, subject, session, recording) where (day < open_day) is not true;

-- A recording without any minute has a row too, which says that it has been read.
create temp table new_wear as
select study, subject, session, recording, w.* exclude (study, subject, session, recording), (study, subject, session, recording) in (select (study, subject, session, recording) from totals) as ended
from own left join myolake_wear(own_pieces) w using (study, subject, session, recording) where (day < open_day) is not true;

-- Motion sensors count only in a recording that measures no muscle.
create temp table minutes as
select r, stream, modality, since, samples / rate as length, present / rate as seconds, worn, fault, muscular = bool_or(muscular) over (partition by r) as counts
from own_minutes join own_streams using (study, subject, session, recording, stream);

-- A recording whose start is a stand-in has one span, without a date.
create temp table days as
with dates as (
  select distinct r, zone, open_day, if(start_known, local_day(to_timestamp(moment), zone), null) as day
  from (select r, unnest([since, since + length - 0.001]) as moment from minutes) join own using (r)
)
select row_number() over () as d, r, day,
  coalesce(epoch(timezone(zone, day::timestamp)), '-inf') as opens, coalesce(epoch(timezone(zone, (day + 1)::timestamp)), 'inf') as closes,
  epoch(timezone(zone, day + time '08:00')) as morning, epoch(timezone(zone, day + time '22:00')) as night
from dates where open_day is null or day >= open_day;

create temp table made (d bigint, kind text, source text, muscle text, side text, detail text, unit text, x double[], w double[]);

-- Joins the spans of each key that touch or overlap.
create macro myolake_runs(spans) as table
with marked as (
  select *, coalesce(since > max(until) over (partition by key order by since, until rows between unbounded preceding and 1 preceding) + 0.0001, true) as begins
  from query_table(spans) where until > since
), numbered as (
  select *, count(*) filter (begins) over (partition by key order by since, until) as run from marked
)
select key, min(since) as since, max(until) as until from numbered group by key, run;

create temp table worn as
select d, r, stream, modality, counts, fault, morning, night, greatest(since, opens) as since, least(since + seconds, closes) as until
from minutes join days using (r) where worn and since < closes and since + seconds > opens;

create temp table bouts_of as
select d, b.*, epoch(start_time) as since
from bouts b join own using (study, subject, session, recording, recipe) join days using (r) where epoch(start_time) >= opens and epoch(start_time) < closes;

-- When each kind of sensor was worn.
create temp table wearing as
select {d: d, kind: 'wear', side: ''} as key, since, until from worn where counts
union all
select {d: d, kind: 'daytime', side: ''}, greatest(since, morning), least(until, night) from worn where counts and morning is not null
union all
select distinct {d: d, kind: 'listening', side: coalesce(side, '')}, since, until
from worn join own_channels using (r, stream) join own using (r) where is_emg and settings ->> '$.contractions.detection' != 'none'
union all
select {d: d, kind: 'gait', side: ''}, since, until from worn w join own using (r)
where settings ->> '$.gait.rule' != 'none' and (modality = 'foot-force' or exists (from bouts_of b where b.d = w.d and b.stream = w.stream)
  or modality = 'accel' and regexp_matches(lower(mount || '/' || stream), 'thigh|shank|ankle|leg|foot'));

insert into made by name
select key.d, key.kind, nullif(key.side, '') as side, list(since order by since) as x, list(until - since order by since) as w from myolake_runs(wearing) group by key;

insert into made by name select d, 'recorded' as kind from days;

insert into made by name
select d, 'quality' as kind, [sum((1 - fault) * (until - since)) / sum(until - since)] as x, [sum(until - since)] as w from worn where counts group by d;

create temp table efforts as
select d, h.side, epoch(onset_time) as since, duration_s, fatigue_slope
from (select c.*, r from contractions c join own using (study, subject, session, recording, recipe)) c
join own_channels h on h.r = c.r and h.stream = c.stream and h.channel = c.peak_channel
asof join worn w on w.r = c.r and w.stream = c.stream and epoch(onset_time) >= w.since
where epoch(onset_time) < w.until;

insert into made by name select d, 'active' as kind, side, list(since order by since) as x, list(duration_s order by since) as w from efforts group by all;

insert into made by name
select d, 'hold' as kind, side, list(fatigue_slope order by since) as x, list(duration_s order by since) as w from efforts where fatigue_slope is not null group by all;

-- One row for each walking bout. An accelerometer or a single insole counts the strides of one leg.
insert into made by name
select d, 'bout' as kind, modality as source, [duration_s] as w,
  list_transform([since, strides * if(modality = 'accel' or foot is not null, 2, 1), stride_s, variability_percent, step_asymmetry_percent, swing_asymmetry_percent], lambda v: coalesce(v, 'nan'::double)) as x
from bouts_of where kind = 'walking';

insert into made by name
with windows as (
  select d, t.stream, t.modality, side, t.unit, t.first_sample, tremor_power, at_rest, rest_tremor, epoch(end_time) - epoch(start_time) as seconds
  from (select t.*, r, side from tremor t join own_streams using (study, subject, session, recording, recipe, stream) where tremor_power is not null) t
  asof join worn w on w.r = t.r and w.stream = t.stream and epoch(start_time) + 0.0001 >= w.since
  where epoch(start_time) < w.until
)
select d, 'tremor' as kind, modality as source, side, stream as detail, unit,
  coalesce(list(tremor_power order by first_sample) filter (rest_tremor is not false), []) as x,
  [coalesce(sum(seconds) filter (rest_tremor is not false), 0), coalesce(sum(seconds) filter (at_rest), 0)] as w
from windows group by all;

-- A channel's RMS counts unless it has a fault. Clipping is none here, since the strongest contractions clip.
create temp view amplitudes as
select f.study, f.subject, f.session, f.recording, r, d, stream, first_sample, start_time, end_time, label, position, flags, step_s, window_s,
  case when channel_flags is null then rms else list_transform(rms, lambda v, c:
    case when not list_contains(flatten([channel_flags['flat'], channel_flags['lead-off'], channel_flags['motion']]), c) then v end) end as rms
from with_rms f join own_streams using (study, subject, session, recording, recipe, stream) join days using (r)
where is_emg and rms is not null and epoch(start_time) >= opens and epoch(start_time) < closes and not list_has_any(flags, ['warm-up', 'gap']);

-- Its distribution, in bins that are 1 % wide.
insert into made by name
with bins as (
  select d, r, stream, channel, round(100 * ln(greatest(value, 1e-30))) as bin, sum(step_s) as seconds
  from (select d, r, stream, step_s, unnest(rms) as value, generate_subscripts(rms, 1) as channel from amplitudes) where value is not null group by all
)
select d, 'amplitude' as kind, sensor as source, muscle, side, if(muscle is null, name, null) as detail, list(bin order by bin) as x, list(seconds order by bin) as w
from bins join own_channels using (r, stream, channel) group by all;

create temp table candidates as
select a.* from amplitudes a join own using (r)
where lower(label) = reference_label or r in (select r from own join annotations using (study, subject, session, recording) where kind = 'label' and lower(text) = reference_label);

-- The highest RMS over an unbroken second under the reference's label.
insert into made by name
with channels as (
  select d, r, stream, step_s, window_s, epoch(start_time) as since, unnest(rms) as value, generate_subscripts(rms, 1) as channel
  from myolake_annotated(candidates) join own using (r) where lower(label) = reference_label
), seconds as (
  select d, r, stream, channel, sqrt(avg(value * value) over second) as value, count(value) over second >= floor((1.0001 - window_s) / step_s) + 1 as whole
  from channels window second as (partition by r, stream, channel order by since range greatest(0, 1.0001 - window_s) preceding)
)
select d, 'peak' as kind, sensor as source, [max(value)] as x from seconds join own_channels using (r, stream, channel) where whole and value > 0 group by all;

create macro myolake_parts() as table select study, subject, session, recording, day, m.* exclude (d) from made m join days using (d) join own using (r);

create temp table kept_parts as
select p.* from outcome_parts p left join due d using (study, subject, session, recording)
where kind not in ('plan', 'recording') and (d.study is null or p.day < open_day);

create temp table peaks as
select study, subject, session, source, max(x[1]) as peak from (from kept_parts union all by name from myolake_parts()) where kind = 'peak' group by all;

-- A member of a pair is a channel's name, a muscle with its side, or a muscle, which then gives a pair for each side.
insert into made by name
with members as (
  select r, stream, pair.key as pair, list_position(list_transform(pair.value, lambda m: lower(m) in (lower(name), muscle, side || ' ' || muscle)), true) as place,
    lower(pair.value[place]) = muscle and lower(pair.value[place]) != lower(name) as either_side, channel, side, peak
  from (select *, unnest(map_entries(pairs)) as pair from own) o join own_channels c using (r)
  join peaks p on p.study = o.study and p.subject = o.subject and p.session = o.session and p.source = c.sensor
), both_of as (
  select a.r, a.stream, a.pair, if(a.side = b.side, a.side, null) as side, a.channel as first, a.peak as first_peak, b.channel as second, b.peak as second_peak
  from members a join members b using (r, stream, pair)
  where a.place = 1 and b.place = 2 and (a.side is not distinct from b.side or not coalesce(a.either_side or b.either_side, false))
), levels as (
  select d, pair, side, step_s, 100 * rms[first] / first_peak as a, 100 * rms[second] / second_peak as b from amplitudes join both_of using (r, stream)
)
select d, 'pair' as kind, side, pair as detail, [avg(if(a + b > 0, least(a, b) / greatest(a, b) * (a + b), 0))] as x, [sum(step_s)] as w
from levels where a + b is not null group by all;

-- For each version and class, the seconds that it gave live, and those with what predict has added. A model's recipe may have its own step.
insert into made by name
with windows as (
  select d, side, name, model, first_sample, any_value(rate) as rate, any_value(step_s) as step_s,
    first(class order by source nulls last) as class, first(class) filter (source is null) as live, bool_or(source is not null) as predicted
  from predictions join own_streams using (study, subject, session, recording, stream) join days using (r)
  where epoch(start_time) >= opens and epoch(start_time) < closes and source is distinct from 'shadow' group by all
), steps as (
  select d, model, min(step) as step from (select d, model, coalesce((lead(first_sample) over (partition by d, model order by first_sample) - first_sample) / rate, if(count(*) over (partition by d, model) = 1, step_s, null)) as step from windows) group by all
), given as (
  select d, side, name, model, bool_or(predicted) over (partition by d, model) as predicted, unnest([{class: live, live: true}, {class: class, live: false}], recursive := true) from windows
)
select d, 'class' as kind, model as source, side, name as unit, class as detail, [predicted::int] as x,
  [count(*) filter (live) * any_value(step), count(*) filter (not live) * any_value(step)] as w
from given join steps using (d, model) where class is not null group by d, model, side, name, class, predicted;

insert into new_parts by name from myolake_parts();

insert into new_parts by name
select study, subject, session, recording, 'recording' as kind, digest as source, case when start_known and latest is not null then [latest] end as x
from own left join (select r, max(since) as latest from minutes group by r) using (r);

create temp table parts as from kept_parts union all from new_parts where kind != 'recording';

insert into new_parts by name select study, subject, 'plan' as kind, digest as source from subjects semi join study_sessions using (study, subject);
