-- name: within
-- What reaches into the span, with its seconds from the origin and the thousandth of the span in which it begins.
create macro within(name, opens, closes) as table
select *, epoch(opens - $origin::timestamptz) as "from", epoch(closes - $origin::timestamptz) as "to",
  floor(1000 * epoch(opens - $start::timestamptz) / greatest(epoch($end::timestamptz - $start::timestamptz), 1e-6)) as part
from query_table(name)
where study = $study and subject = $subject and session = $session and recording = $recording
  and closes >= $start::timestamptz and opens <= $end::timestamptz

-- name: contractions
select min("from") as "from", max("to") as "to", count(*) as count, max(peak) as peak
from within('current_contractions', onset_time, offset_time)
group by part, stream

-- name: gaps
select min("from") as "from", max("to") as "to", mode(cause) as cause
from within('gaps', start_time, end_time)
where stream = $stream and channels is null
group by part

-- name: flags
select flag, min("from") as "from", max("to") as "to",
  list_sort(list_distinct(flatten(list(channel_flags[flag]))))[1:6] as channels, list_unique(flatten(list(channel_flags[flag]))) as count
from (select "from", "to", part, channel_flags, unnest(flags) as flag from within('current_features', start_time, end_time) where stream = $stream)
where flag not like 'mixed-%'
group by flag, part
order by flag, "from"

-- name: annotations
-- The spans that the view annotated goes by.
create view labelled as from myolake_spans('label') where text is not null;

select min("from") as "from", max("to") as "to", text from within('labelled', since, until) group by part, text order by 1

-- name: strides
select foot, min("from") as "from", max("from" + stance_s) as "to", avg(stride_s) as stride, avg(stance_percent) as stance, count(*) as count
from within('current_strides', start_time, end_time)
group by foot, part
order by "from"

-- name: track
select stream, min("from") as "from", avg(x) as x, avg(y) as y, avg(z) as z
from within('current_tracks', start_time, start_time)
group by stream, part
order by stream, "from"
