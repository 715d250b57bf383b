-- EMG over the gait cycle. It is joined here and not in the job, so that it does not matter which device uploads first.

-- The end of the burst round a cycle's peak, going one way: the first step that is below 30 % of the way from lowest to highest.
create macro myolake_edge(cycle, peak, level, way) as
  (peak + 100 + (1 - way) // 2 + way * (list_position(
    list_transform(range(100), lambda k: cycle[(peak + 100 + way * k) % 100 + 1] < level), true) - 1)) % 100;

create macro myolake_bursts(source) as table
select * exclude (peak, level),
  myolake_edge(activation, peak, level, -1)::integer as onset_percent,
  myolake_edge(activation, peak, level, 1)::integer as offset_percent
from (
  select *, list_position(activation, list_max(activation)) - 1 as peak,
    case when list_max(activation) >= 2 * list_min(activation) and list_count(activation) >= 50
      then 0.7 * list_min(activation) + 0.3 * list_max(activation) end as level
  from query_table(source)
);

create macro myolake_stride_steps() as table
with spans as (
  select study, subject, session, recording as emg_recording, stream as emg_stream, recipe as emg_recipe, channel, channel_name,
    epoch_us(e.start_time) as begins, epoch_us(e.end_time) as ends, start_known, rms,
    (ends - begins) / len(rms) as hop
  from envelopes e join (from recordings where excluded is null) using (study, subject, session, recording, recipe)
), joined as (
  -- A stride may reach into the next row.
  select * replace (case when abs(lead(begins) over own - ends) < hop then rms || lead(rms) over own else rms end as rms)
  from spans
  window own as (partition by study, subject, session, emg_recording, emg_stream, emg_recipe, channel order by begins)
), channels as (
  select study, subject, session, emg_recording, emg_stream, emg_recipe, channel, start_known, min(begins) as first, max(ends) as last
  from spans group by all
), wanted as (
  select s.*, emg_recording, emg_stream, emg_recipe, channel, epoch_us(s.start_time) as strike, epoch_us(s.end_time) - strike as length
  from strides s
  join (from recordings where excluded is null) r using (study, subject, session, recording, recipe)
  join channels c using (study, subject, session)
  where epoch_us(s.start_time) >= first and epoch_us(s.end_time) <= last
    and (emg_recording = s.recording or (c.start_known and r.start_known))
), placed as (
  select w.*, channel_name, rms, (strike - begins) / hop - 0.5 as origin, length / hop / 100 as pace
  from wanted w asof join joined j
    on w.study = j.study and w.subject = j.subject and w.session = j.session and w.emg_recording = j.emg_recording
    and w.emg_stream = j.emg_stream and w.emg_recipe = j.emg_recipe and w.channel = j.channel and w.strike >= j.begins
)
select study, subject, session, recording, stream, recipe, foot, first_sample, start_time, flags,
  emg_recording, emg_stream, channel, channel_name,
  list_transform(list_transform(range(100), lambda step: greatest(0, origin + (step + 0.5) * pace)), lambda x:
    coalesce(rms[floor(x)::integer + 1] * (1 - x % 1) + rms[floor(x)::integer + 2] * (x % 1), rms[round(x)::integer + 1])::float) as activation
from placed;

create view activations as
with steps as (from myolake_stride_steps()) from myolake_bursts(steps) where list_count(activation) > 0;

comment on view activations is 'One row for each stride and each EMG channel of its session: the RMS in 100 steps of the gait cycle, with onset and offset';

create macro myolake_session_steps() as table
select * exclude (step, rms, count), max(count) as strides, list(rms order by step) as activation
from (
  select study, subject, session, recipe, foot, emg_recording, emg_stream, channel, channel_name, step, avg(rms)::float as rms, count(*) as count
  from (
    select *, unnest(activation) as rms, unnest(range(100)) as step from myolake_stride_steps()
    where list_count(activation) > 0 and not list_has_any(flags, ['gap', 'irregular'])
  ) group by all
) group by all;

create view gait_cycles as
with steps as (from myolake_session_steps()) from myolake_bursts(steps);

comment on view gait_cycles is 'One row for each foot and each EMG channel of a session: the mean activation of its regular strides, with onset and offset';
