-- When a device was worn, and what was wrong with it. Outcomes and the dashboard share these rules. Times are seconds since 1970.

-- One row for each minute of a stream, from rows of quality with a column `file`.
-- A minute is worn unless most of its channels are off. The flag mains is no fault by itself: it marks every rest, and the notch removes that hum.
create macro myolake_minutes(source) as table
with channels as (
  select *, greatest(missing / samples, flat_windows, lead_off_windows) as off, greatest(off, clipping_windows, motion_windows, hum_windows, heartbeat_windows) as share,
    case when share >= 0.2 then case share
      when lead_off_windows then 'lead-off' when flat_windows then 'flat' when clipping_windows then 'clipping'
      when motion_windows then 'motion' when hum_windows then 'hum' when heartbeat_windows then 'heartbeat' else 'gap' end
    end as kind
  from query_table(source)
), minutes as (
  select file, study, subject, session, recording, stream, recipe, first_sample, epoch(min(start_time)) as since,
    max(samples) as samples, max(samples - missing) as present, avg((off >= 0.5)::int) <= 0.5 as worn, avg(share) as fault,
    avg(mains_windows) as usual_mains, avg(snr_db) as usual_range, median(noise) as usual_noise,
    list({channel: channel, kind: kind, hums: mains_windows >= 0.9, steady: snr_db < 5 and mains_share is not null, noise: noise})
      filter (kind is not null or mains_windows >= 0.9 or snr_db < 5) as suspects
  from channels group by all
)
-- A dead electrode that gives hum or a count or two looks like rest, and shows only beside the others.
select * exclude (usual_mains, usual_range, usual_noise, suspects), coalesce(array_to_string(list_transform(suspects, lambda c: c.channel || ' ' || coalesce(c.kind,
  case when c.hums and usual_mains <= 0.5 then 'mains' when c.steady and (usual_range > 10 or 10 * c.noise < usual_noise) then 'still' end)), ','), '') as faults
from minutes;

-- Such minutes in their local days. Any zone's midnight is on a quarter of an hour, so they are cut there.
-- Motion sensors count only in a recording that measures no muscle.
create macro myolake_pieces(minutes) as table
with counted as (
  select study, subject, session, recording, stream, rate, modality in ('emg', 'emg-envelope', 'fmg', 'mmg', 'eim') as muscular
  from streams semi join query_table(minutes) using (study, subject, session, recording)
  qualify muscular = bool_or(muscular) over (partition by study, subject, session, recording)
), pieces as (
  select m.*, if(start_known, coalesce(r.time_zone, p.time_zone, s.time_zone, 'UTC'), null) as zone, since + present / rate as until,
    unnest(generate_series(floor(since / 900)::bigint, floor((since + present / rate - 0.001) / 900)::bigint)) as quarter
  from query_table(minutes) m join recordings r using (study, subject, session, recording, recipe) join counted using (study, subject, session, recording, stream)
  left join study_subjects p using (study, subject) left join studies s using (study)
  where excluded is null
), quarters as (
  select zone, quarter, timezone(zone, to_timestamp(900 * quarter))::date as day from (select distinct zone, quarter from pieces where zone is not null)
)
select study, subject, session, recording, stream, day, first_sample, worn, fault, faults, since >= 900 * quarter as opens,
  greatest(since, 900 * quarter) as since, least(until, 900 * (quarter + 1)) as until
from pieces left join quarters using (zone, quarter);

-- A channel's name, with its muscle where that is known.
create macro channel_title(name, side, muscle) as name || coalesce(' (' || concat_ws(' ', nullif(side, ''), muscle) || if(muscle != '', ')', null), '');

-- Their sums, as the table wear_parts has them.
create macro myolake_wear(pieces) as table
select * exclude (latest, titles), list_transform(coalesce(latest, []), lambda m: m.since) as recent, list_transform(coalesce(latest, []), lambda m: m.faults) as faults,
  if(array_to_string(faults, '') != '', titles, []) as channels
from (
  select study, subject, session, recording, stream, day, max(first_sample) as last_minute, min(since) as since, max(until) as until, max(until) filter (worn) as worn_until,
    sum(until - since) as recorded_s, sum(if(worn, until - since, 0)) as worn_s, sum(if(worn, (until - since) * (1 - fault), 0)) as sound_s,
    arg_max({since: since, faults: faults}, since, 10) filter (worn and opens) as latest
  from query_table(pieces) group by all
) join (
  select study, subject, session, recording, stream, list_transform(channels, lambda name, c: channel_title(name, sides[c], muscles[c])) as titles from streams
) using (study, subject, session, recording, stream);
