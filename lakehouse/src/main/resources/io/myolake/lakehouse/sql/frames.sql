-- The views of the frames table. First samples: its blocks, decoded.

create macro myolake_mark(marks, wanted, n) as
  list_filter(marks, lambda m: m.kind = wanted and n >= m.first_sample and n < m.first_sample + m.samples)[1].value;

-- A table that an earlier Myolake has made, and that has only been read since, lacks the field.
create macro myolake_checksum(b) as coalesce(cast(b as struct(samples integer, checksum bigint)).checksum, -1);

-- A block's samples in the plain encoding, whichever it is stored in.
create macro plain_data(b) as
  unhex(myolake_decode(b.encoding, hex(b.data), b.sample_type, len(b.channels)::integer, b.samples, myolake_checksum(b)));

-- The usual block has no gap, and one scale or none. A case spares it the work on each value that the others need.
create macro myolake_samples(source) as table
with blocks as (
  select study, subject, session, recording, unnest(blocks) as b from query_table(source)
), instants as (
  select study, subject, session, recording, b.stream, b.clock_sample, b.clock_time, b.clock_rate,
    if(len(b.scale) + len(b.offset) > 0, {scale: b.scale, shift: b.offset}, null) as line, b.gaps, b.marks,
    unnest(range(b.first_sample, b.first_sample + b.samples)) as sample,
    unnest(myolake_counts(b.encoding, hex(b.data), b.sample_type, len(b.channels)::integer, b.samples, myolake_checksum(b))::double[][]) as counts
  from blocks
), scaled as (
  select *, case when line is null then counts else list_transform(
    list_transform(counts, lambda v, c: v * coalesce(line.scale[c], line.scale[1], 1) + coalesce(line.shift[c], line.shift[1], '-0.0'::double)),
    lambda v: case when isfinite(v) then v end) end as numbers
  from instants
)
select study, subject, session, recording, stream, sample,
  clock_time + to_microseconds(floor((sample - clock_sample) * 1e6 / clock_rate + 0.5)::bigint) as time,
  case when len(marks) > 0 then myolake_mark(marks, 'label', sample) end as label,
  case when len(marks) > 0 then myolake_mark(marks, 'position', sample) end as position,
  case when len(gaps) = 0 then numbers else list_transform(numbers, lambda v, c:
    case when len(list_filter(gaps, lambda g: coalesce(g.channel, c - 1) = c - 1 and sample >= g.first_sample and sample < g.first_sample + g.samples)) = 0 then v end)
  end as channels
from scaled;

create view samples as from myolake_samples(frames);

-- DuckDB cannot take a condition on an instant back to its frame, so this chooses the frames first.
create macro samples_between(since, until) as table
with own as (from frames where start_time < until::timestamptz and end_time > since::timestamptz)
from myolake_samples(own) where time >= since::timestamptz and time < until::timestamptz;

-- An event that lasts has a mark in each block that it reaches, and those are joined again.
create view events as
with marks as (
  select study, subject, session, recording, b.stream, b.first_sample as block_start, b.clock_sample, b.clock_time, b.clock_rate,
    unnest(list_filter(b.marks, lambda m: m.kind = 'event')) as m
  from (select study, subject, session, recording, unnest(blocks) as b from frames)
), pieces as (
  select *, m.first_sample = block_start and m.first_sample = lag(m.first_sample + m.samples) over same as goes_on
  from marks
  window same as (partition by study, subject, session, recording, stream, m.value order by m.first_sample)
), numbered as (
  select *, count(*) filter (goes_on is not true) over (
    partition by study, subject, session, recording, stream, m.value order by m.first_sample) as number
  from pieces
)
select study, subject, session, recording, stream, m.value as event, min(m.first_sample) as first_sample,
  min(clock_time + to_microseconds(round((m.first_sample - clock_sample) * 1e6 / clock_rate)::bigint)) as start_time,
  sum(m.samples)::bigint as samples
from numbered
group by study, subject, session, recording, stream, m.value, number;

comment on view events is 'One row for each annotation or marker of a file, and each event that an agent was given';

create view links as
select study, subject, session, recording, b.stream, date_trunc('minute', b.clock_time) as minute,
  sum(b.packets)::bigint as packets,
  sum(b.lost_packets)::bigint as lost_packets,
  sum(b.lost_packets) / nullif(sum(b.packets + b.lost_packets), 0) as loss,
  avg(b.signal_strength) as signal_strength,
  (arg_max(b.clock_rate / b.rate, b.first_sample) - 1) * 1e6 as rate_error_ppm,
  bool_or(list_contains(list_transform(b.marks, lambda m: m.kind), 'clock-fault')) as clock_fault
from (select study, subject, session, recording, unnest(blocks) as b from frames)
where b.received_time is not null
group by all;

comment on view links is 'One row for each minute of a live stream: its packets, loss, signal strength and rate error';
