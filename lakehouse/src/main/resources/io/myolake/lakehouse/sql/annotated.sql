-- Windows with what `annotate` has loaded.

-- A kind's spans, cut so that none overlap. Where some did, the one that was loaded last counts.
create macro myolake_spans(wanted) as table
with given as (from annotations where kind = wanted),
edges as (select distinct study, subject, session, recording, unnest([start_time, end_time]) as since from given),
pieces as (
  select e.*, arg_max(g.text, (g.loaded_time, g.line)) as text
  from edges e left join given g
    on e.study = g.study and e.subject = g.subject and e.session = g.session and e.recording = g.recording
    and e.since >= g.start_time and e.since < g.end_time
  group by all
)
select *, lead(since) over (partition by study, subject, session, recording order by since) as until from pieces;

-- For each instant at which one of some names gets a value, the latest of each: name to time and value.
create macro myolake_timeline(wanted) as table
with given as (
  select study, subject, session, recording, name, coalesce(start_time, '-infinity') as since,
    arg_max({since: start_time, text: text, number: number}, (loaded_time, line)) as entry
  from annotations where kind = wanted and (kind != 'fact' or coalesce(session, visit) is null) group by all
),
instants as (select distinct study, subject, session, recording, since from given),
names as (select distinct study, subject, session, recording, name from given),
cells as (
  select i.*, n.name from instants i join names n
    on i.study = n.study and i.subject = n.subject
    and i.session is not distinct from n.session and i.recording is not distinct from n.recording
)
select c.study, c.subject, c.session, c.recording, c.since, list({name: c.name, entry: g.entry} order by c.name) as entries
from cells c asof join given g
  on c.study = g.study and c.subject = g.subject and coalesce(c.session, '') = coalesce(g.session, '')
  and coalesce(c.recording, '') = coalesce(g.recording, '') and c.name = g.name and c.since >= g.since
group by all;

-- The facts of each session that are its own or its visit's, and its subject's group by the study file.
create macro myolake_session_facts() as table
with given as (
  select s.study, s.subject, s.session, a.name, arg_max(a.text, (a.session is not null, a.loaded_time, a.line)) as text
  from study_sessions s join annotations a
    on a.study = s.study and a.subject = s.subject and if(a.session is null, a.visit = s.visit, a.session = s.session)
  where kind = 'fact' group by all
)
select study, subject, session, visit, group_name, own
from study_sessions left join (select study, subject, session, map(list(name order by name), list(text order by name)) as own from given group by all)
  using (study, subject, session);

create macro myolake_annotated(source) as table
with w as (
  select f.*, f.start_time + (f.end_time - f.start_time) / 2 as myolake_middle,
    -- A start that is a stand-in may lie after the true one, and so after facts from the recording's future.
    case when r.start_known then f.start_time else '-infinity' end as myolake_known
  from query_table(source) f join recordings r using (study, subject, session, recording)
  where r.excluded is null
)
select w.* exclude (myolake_middle, myolake_known) replace (
    coalesce(l.text, w.label) as label,
    coalesce(p.text, w.position) as position,
    case when l.text is null then w.flags
      else list_filter(w.flags, lambda flag: flag != 'mixed-label')
        || case when l.since > w.start_time or l.until < w.end_time then ['mixed-label'] else [] end
    end as flags),
  map_from_entries(list_transform(
    list_filter(coalesce(t.entries, []), lambda e: e.entry.since >= least(w.start_time, w.end_time - interval 1 second)),
    lambda e: (e.name, e.entry.number))) as targets,
  map_concat(
    if(v.group_name is null, map {}, map {'group': v.group_name}),
    map_from_entries(list_transform(coalesce(k.entries, []), lambda e: (e.name, e.entry.text))),
    coalesce(v.own, map {})) as facts,
  v.visit
from w
join myolake_session_facts() v on w.study = v.study and w.subject = v.subject and w.session = v.session
asof left join myolake_spans('label') l
  on w.study = l.study and w.subject = l.subject and w.session = l.session and w.recording = l.recording and w.myolake_middle >= l.since
asof left join myolake_spans('position') p
  on w.study = p.study and w.subject = p.subject and w.session = p.session and w.recording = p.recording and w.myolake_middle >= p.since
asof left join myolake_timeline('target') t
  on w.study = t.study and w.subject = t.subject and w.session = t.session and w.recording = t.recording and w.end_time > t.since
asof left join myolake_timeline('fact') k on w.study = k.study and w.subject = k.subject and w.myolake_known >= k.since;

create view annotated as
with windows as (from features semi join recordings using (study, subject, session, recording, recipe))
from myolake_annotated(windows);

comment on view annotated is 'current_features with the labels and positions of annotations, and with targets, facts and the visit';
