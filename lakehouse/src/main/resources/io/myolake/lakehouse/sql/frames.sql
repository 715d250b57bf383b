-- The views of the frames table. First samples: its blocks, decoded.

-- DuckDB reads bits as big-endian, so the bytes of a sample are put in reverse order.
create macro myolake_two(b) as b[2:2] || b[1:1];
create macro myolake_four(b) as myolake_two(b[3:4]) || myolake_two(b[1:2]);
create macro myolake_count(b, kind) as
  case kind
    when 'int8' then b::bit::tinyint::double
    when 'int16' then myolake_two(b)::bit::smallint::double
    when 'int24' then ((b[3:3] || myolake_two(b) || '\x00'::blob)::bit::integer // 256)::double
    when 'int32' then myolake_four(b)::bit::integer::double
    when 'float32' then myolake_four(b)::bit::float::double
    when 'float64' then (myolake_four(b[5:8]) || myolake_four(b[1:4]))::bit::double
  end;
create macro myolake_mark(marks, wanted, n) as
  list_filter(marks, lambda m: m.kind = wanted and n >= m.first_sample and n < m.first_sample + m.samples)[1].value;

-- A table that an earlier Myolake has made, and that has only been read since, lacks the field.
create macro myolake_checksum(b) as coalesce(cast(b as struct(samples integer, checksum bigint)).checksum, -1);

-- A block's samples in the plain encoding, whichever it is stored in.
create macro myolake_hex(b) as
  myolake_decode(b.encoding, hex(b.data), b.sample_type, len(b.channels)::integer, b.samples, myolake_checksum(b));
create macro plain_data(b) as unhex(myolake_hex(b));

create view samples as
with blocks as (
  select study, subject, session, recording, unnest(blocks) as b from frames
), cells as (
  -- A hexadecimal text splits into samples in one pass; slicing the blob would copy it for each.
  select study, subject, session, recording, b.stream, b.first_sample, b.samples, b.sample_type,
    b.scale, b.offset as shift, b.gaps, b.marks, b.clock_sample, b.clock_time, b.clock_rate,
    len(b.channels) as channels,
    regexp_extract_all(myolake_hex(b), '.{' || regexp_extract(b.sample_type, '\d+')::integer // 4 || '}') as hex
  from blocks
), instants as (
  select study, subject, session, recording, stream, clock_sample, clock_time, clock_rate,
    unnest(list_transform(range(samples), lambda i: {
      sample: first_sample + i,
      label: myolake_mark(marks, 'label', first_sample + i),
      position: myolake_mark(marks, 'position', first_sample + i),
      counts: list_transform(range(channels), lambda c:
        case when len(list_filter(gaps, lambda g: coalesce(g.channel, c) = c
            and first_sample + i >= g.first_sample and first_sample + i < g.first_sample + g.samples)) = 0
        then myolake_count(unhex(hex[c * samples + i + 1]), sample_type)
          * coalesce(scale[c + 1], scale[1], 1) + coalesce(shift[c + 1], shift[1], '-0.0'::double)
        end)
    })) as instant
  from cells
)
select study, subject, session, recording, stream, instant.sample as sample,
  clock_time + to_microseconds(floor((instant.sample - clock_sample) * 1e6 / clock_rate + 0.5)::bigint) as time,
  instant.label as label, instant.position as position,
  list_transform(instant.counts, lambda v: case when isfinite(v) then v end) as channels
from instants;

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
