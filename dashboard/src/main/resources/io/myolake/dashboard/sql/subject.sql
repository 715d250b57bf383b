-- name: own_streams
select file, study, subject, session, recording, stream, modality, rate, unit, features, channels, muscles, sides from source

-- name: transforms
-- The latest of each recording and stream, with the arm level if a pose is known: other poses twist the muscles.
select file, study, subject, session, recording, stream, recipe,
  unnest(arg_max(
    {time: start_time, method: method, reason: reason, reference_session: reference_session,
      rotation: rotation_degrees, mirrored: mirrored, gains: gains, level: coalesce(abs(elevation) < 20, true)},
    (coalesce(abs(elevation) < 20, true), first_sample)))
from source
group by file, study, subject, session, recording, stream, recipe

-- name: answers
select file, study, subject, session, recording, name, epoch_ms(start_time) // 900000 as quarter, label, count(*) as windows, count(*) filter (class = label) as hits
from source
where source is null and label is not null and coalesce(cardinality("values"), 0) = 0 and (raw_class is not null or rejected)
group by all

-- name: holds
select file, study, subject, session, recording, stream, recipe, count(*) as holds,
  sum(median_frequency) as frequency_sum, sum(fatigue_slope) as slope_sum
from source
where fatigue_slope is not null
group by all

-- name: walks
select file, study, subject, session, recording, recipe, modality, sum(duration_s) as seconds,
  sum(cadence * duration_s) as cadence_sum, sum(variability_percent * duration_s) as variability_sum,
  sum(duration_s) filter (variability_percent is not null) as variability_seconds,
  sum(swing_asymmetry_percent * duration_s) as asymmetry_sum,
  sum(duration_s) filter (swing_asymmetry_percent is not null) as asymmetry_seconds
from source
where kind = 'walking'
group by all

-- name: known
select subject from recordings where study = $study and subject = $subject
union select subject from study_subjects where study = $study and subject = $subject

-- name: recordings
-- Without dates, sessions go by their visits, then by the numbers in their names if all have one, then as they were stored.
with by_stream as (
  select session, recording, sum(worn_s) as worn_s, sum(sound_s) as sound_s, sum(recorded_s) as recorded_s
  from wear where subject = $subject group by session, recording, stream
), own as (
  select session, recording, max(worn_s) as worn_s, max(recorded_s) as recorded_s, sum(sound_s) / nullif(sum(worn_s), 0) as quality from by_stream group by all
), listed as (
  select *, bool_and(start_known) over () as dated, bool_and(regexp_matches(session, '\d')) over () as numbered from included where study = $study and subject = $subject
)
select session, recording, s.visit, l.start_time, start_known, zone, band, worn_s, recorded_s, quality
from listed l left join own using (session, recording) left join study_sessions s using (study, subject, session)
left join planned v on v.study = l.study and v.visit = s.visit
order by if(dated, null, v.day), if(numbered and not dated, natural_order(session), null), l.start_time, arrival

-- name: kinds
-- Each stream of each band.
select concat_ws(', ', stream, band) as title, stream, band, any_value(unit) as unit, list_sort(list_distinct(flatten(list(features)))) as features,
  mode(list_transform(channels, lambda name, c: channel_title(name, sides[c], muscles[c]))) as channels
from own_streams join included using (study, subject, session, recording)
where study = $study and subject = $subject and len(features) > 0
group by stream, band
order by min(list_position(['emg', 'emg-envelope', 'fmg', 'mmg', 'eim'], modality)), stream, count(*) desc, band

-- name: corrections
select session, band, stream, unnest(arg_max(
  {method: method, reason: reason, reference_session: reference_session, rotation: rotation, mirrored: mirrored, gains: gains},
  (level, time)))
from transforms join included using (study, subject, session, recording, recipe)
where study = $study and subject = $subject
group by session, band, stream

-- name: folds
-- Of each name's latest version that was evaluated over time. A pooled model's folds hold all its subjects.
select m.model, name, version, kind, m.subject is null as pooled, across, number, plain, if(e.labels_withheld, e.corrected, null) as corrected
from models m join evaluations e using (model)
where m.study = $study and coalesce(m.subject, $subject) = $subject and across in ('days', 'sessions')
qualify dense_rank() over (partition by name order by pooled, version desc, across) = 1
order by name, number

-- name: predictions
select name, day, avg(recall) as accuracy
from (
  select name, timezone(zone, to_timestamp(900 * quarter))::date as day, label, sum(hits) / sum(windows) as recall
  from answers join included using (study, subject, session, recording) where study = $study and subject = $subject group by all
)
group by all
order by all

-- name: fatigue
select session, concat_ws(', ', stream, band) as stream, sum(holds)::bigint as holds, sum(frequency_sum) / sum(holds) as frequency, sum(slope_sum) / sum(holds) as slope
from holds join included using (study, subject, session, recording, recipe)
where study = $study and subject = $subject
group by all

-- name: gait
-- Insoles and accelerometers see the same walks, so the first are taken where there are any.
select session, sum(cadence_sum) / sum(seconds) as cadence, sum(variability_sum) / sum(variability_seconds) as variability,
  sum(asymmetry_sum) / sum(asymmetry_seconds) as asymmetry
from walks semi join included using (study, subject, session, recording, recipe)
where study = $study and subject = $subject
group by session, modality
qualify modality = max(modality) over (partition by session)

-- name: has
from own_streams where study = $study and subject = $subject and list_contains(features, $feature) limit 1

-- name: sums
select file, study, subject, session, recording, stream, recipe, label, channel,
  count(plain) as windows, sum(plain) as plain, sum(corrected) as corrected
from (
  select file, study, subject, session, recording, stream, recipe, label,
    unnest("%1$s") as plain, unnest("%1$s_corrected") as corrected, generate_subscripts("%1$s", 1) as channel
  from source
  where not list_contains(flags, 'warm-up')
)
group by all

-- name: labels
select distinct label from %s where study = $study and subject = $subject and stream = $stream and label is not null order by 1 limit 200

-- name: means
with by_channel as (
  select session, channel, sum(plain) / sum(windows) as plain, sum(corrected) / sum(windows) as corrected
  from %s join included using (study, subject, session, recording, recipe)
  where study = $study and subject = $subject and concat_ws(', ', stream, band) = $title and %s
  group by all
)
select session, list(plain::float order by channel) as plain, list(corrected::float order by channel) as corrected
from by_channel
group by session
