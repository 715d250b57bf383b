-- name: cards
from source

-- name: sides
select file, study, subject, dataset, split, count(*) as windows from source group by all

-- name: promotions
from source

-- name: datasets
select dataset, created_time, recipe, stream, features, corrected, condition, split, software, seen_test_windows, cards.subjects as first_subjects, kept.*
  exclude (dataset)
from cards join (
  select dataset, count(distinct subject) as subjects,
    sum(windows) filter (split = 'train')::bigint as train, sum(windows) filter (split = 'test')::bigint as test
  from sides
  where study = $study
  group by dataset
) kept using (dataset)
order by created_time desc

-- name: versions
select model, name, subject, version, created_time, kind, dataset, corrected, test_windows, score, labels_withheld,
  model in (select arg_max_null(model, number) from promotions where action != 'shadow' group by study, subject, name) is true as promoted
from models
where study = $study
order by name, subject, version desc

-- name: model
select * exclude (file) from models where study = $study and model = $model

-- name: folds
select across, fold, windows, plain, corrected, calibrated, labels_withheld from evaluations where study = $study and model = $model order by across, number
