-- name: outcomes
from source

-- name: names
select distinct outcome from outcomes where study = $study and subject = $subject order by outcome != 'wear_minutes', 1

-- name: values
select concat_ws(' ', side, muscle, detail) as series, unit, period, coalesce(o.day::text, o.visit) as at, value, valid
from outcomes o left join planned v on v.study = o.study and v.visit = o.visit
where o.study = $study and subject = $subject and outcome = $outcome
order by series, period, o.day, v.day, natural_order(o.visit)

-- name: repeats
-- Each subject's first two days. Where the study has valid ones, only those count.
select series, subject, row_number() over (partition by series, subject order by day) as occasion, value
from (
  select *, concat_ws(' ', side, muscle, detail) as series from outcomes where study = $study and outcome = $outcome and period = 'day'
  qualify valid = bool_or(valid) over (partition by series)
)
qualify occasion <= 2
