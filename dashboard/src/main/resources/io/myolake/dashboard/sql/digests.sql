-- Summaries that several pages share. Each selects from one table's files, as `source`.

-- name: recordings
select file, study, subject, session, recording, start_time, start_known, device, placement, recipe, time_zone, visit, excluded, arrival from source

-- name: studies
from source

-- name: study_subjects
from source

-- name: amendments
from source

-- name: models
from source

-- name: evaluations
from source

-- name: views
-- Not a summary. It follows the lakehouse's study.sql.
create view included as
select r.*, coalesce(r.time_zone, m.time_zone, s.time_zone, 'UTC') as zone, nullif(concat_ws(' ', device, placement), '') as band
from recordings r left join study_subjects m using (study, subject) left join studies s using (study)
where excluded is null;

create view planned as select study, unnest(map_keys(visit_days)) as visit, unnest(map_values(visit_days)) as day from studies;

-- Sorts day2 before day10.
create macro natural_order(name) as list_transform(regexp_extract_all(name, '\d+|\D+'), lambda part: if(part ~ '\d+', lpad(part, 20, '0'), part));
