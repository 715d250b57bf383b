// The Recording page: signals from hours down to single samples.
'use strict';

const POINTS = 1200;
const FEWEST_SAMPLES = 10;

/** A longer span is read in pieces of so many values, and drawn as they come. */
const PIECE = 3e6;

function signalRows(view, pieces, names, sides) {
  const times = pieces.flatMap(piece => piece.time);
  const strokes = sides.map(side => side === 'raw' && sides.length > 1 ? '#a9b3bd' : COLOURS[0]);
  const traces = names.map((name, channel) => sides.map(side => ({label: sides.length > 1 ? `${name} ${side}` : name,
    low: pieces.flatMap(piece => piece[side][channel].low), high: pieces.flatMap(piece => piece[side][channel].high)})));
  const rows = names.map((name, channel) => signalRow(name, view, channel === names.length - 1, strokes, [doubled(times), ...traces[channel].map(zigzag)]));
  return withReadout(view, rows, times, traces.flat());
}

/** What the address asks for, within what the recording has. */
function viewOf(recording, streams) {
  const wanted = query();
  const stream = streams.find(each => each.stream === wanted.stream) ?? streams[0];
  const width = Math.min(recording.seconds, Math.max(FEWEST_SAMPLES / stream.rate, (Number(wanted.to) || recording.seconds) - (Number(wanted.from) || 0)));
  const from = Math.max(0, Math.min(recording.seconds - width, Number(wanted.from) || 0));
  const run = Math.ceil(width * stream.rate / POINTS);
  return {origin: recording.origin, zone: recording.start_known && recording.zone, stream, from, to: from + width, run, step: run / stream.rate, dots: width * stream.rate <= 150, show: wanted.show ?? '',
    channel: firstChannel(wanted.channel, stream.channels.length), unit: stream.unit || 'no unit', label: 'Time in the recording (s)'};
}

async function drawSpan(id, recording, view, signals, below) {
  const {stream} = view;
  const names = channelTitles(stream).slice(view.channel - 1, view.channel - 1 + CHANNELS);
  const common = {...id, origin: recording.origin, stream: stream.stream};
  const span = (from, to) => ({from: from.toFixed(6), to: to.toFixed(6)});
  const finding = ask('api/findings', {...common, ...span(view.from, view.to)});
  finding.catch(() => {});
  const pieces = [];
  const parts = Math.ceil((view.to - view.from) * stream.rate * stream.channels.length / PIECE);
  const at = part => view.from + (view.to - view.from) * part / parts;
  for (let part = 0, drawn = 0; part < parts && signals.isConnected; part++) {
    const piece = await ask('api/signals', {...common, ...span(at(part), at(part + 1)), longest: recording.longest, channel: view.channel,
      run: view.run, segment: Math.round(Math.max(8, Math.min(4096, 2 * stream.rate, (at(1) - at(0)) * stream.rate / 4)))});
    const found = await finding;
    if (piece.time?.length) pieces.push(piece);
    // So that no line crosses a piece without samples.
    else pieces.at(-1)?.raw.concat(pieces.at(-1).filtered).forEach(({low, high}) => { low[low.length - 1] = high[high.length - 1] = null; });
    if (part < parts - 1 && Date.now() - drawn < 1000) continue;
    const filters = pieces[0]?.has_filters;
    const sides = !filters ? ['raw'] : ['raw', 'filtered'].filter(side => view.show !== (side === 'raw' ? 'filtered' : 'raw'));
    replace(signals,
      note(part < parts - 1 && `Reading… ${percent((part + 1) / parts)}. `, `From ${tick(view.from)} to ${tick(view.to)} s. `,
        view.run === 1 ? 'Every sample is drawn. ' : `Each point spans the lowest and highest of ${whole(view.run)} samples. `,
        sides.map(side => el('span', {class: `key ${side === 'raw' && sides.length > 1 ? 'off' : ''}`}, side))),
      lanes(view, pieces, found),
      pieces.length > 0 ? signalRows({...view, marks: heelStrikes(view, found.strides)}, pieces, names, sides) : el('p', {}, 'This stream has no sample in this span. Zoom out, or choose another.'));
    replace(below, forceMap(view, pieces, stream), strides(view, found.strides), track(view, found.track),
      pieces.length > 0 && spectrum(view, pieces, names, stream.rate));
    drawn = Date.now();
  }
}

async function recordingPage() {
  const {study, subject, session, recording: name} = query();
  const id = {study, subject, session, recording: name};
  const {streams, ...recording} = await ask('api/recording', id);
  entitle(`Recording ${name}`, study);
  if (!recording.origin || streams.length === 0) throw new Error('This recording has no samples yet. If it is live, load the page again in a few seconds.');
  const [choices, signals, below] = [el('span', {class: 'controls'}), el('div'), el('div')];
  let view;
  const change = changes => { remember(changes); draw(); };
  const zoom = (from, to) => change({from: Math.max(0, from).toFixed(6), to: (Math.max(0, from) + to - from).toFixed(6)});
  const move = (early, late) => () => zoom(view.from + early * (view.to - view.from), view.from + late * (view.to - view.from));
  async function draw() {
    view = {...viewOf(recording, streams), zoom};
    replace(choices,
      choice('Stream', streams.map(each => [each.stream, `${each.stream} (${short(each.rate)} Hz)`]), view.stream.stream, stream => change({stream, channel: null})),
      channelChoice(view.stream.channels.length, view.channel, channel => change({channel})),
      choice('Show', [['', 'Raw and filtered'], ['raw', 'Raw'], ['filtered', 'Filtered']], view.show, show => change({show})));
    // The last drawing stays until the new one comes, in a node that its reader does not know.
    const [own, ownBelow] = [signals, below].map(node => el('div', {'aria-busy': true}, [...node.firstChild?.childNodes ?? []]));
    replace(signals, own);
    replace(below, ownBelow);
    await drawSpan(id, recording, view, own, ownBelow).catch(error => replace(own, failure(error)));
    [own, ownBelow].forEach(node => node.setAttribute('aria-busy', false));
  }
  replace(main,
    el('h1', {}, `Recording ${name}`),
    note('Study ', link('', {study}, study), ' · subject ', link('subject', {study, subject}, subject), ` · session ${session}`),
    recording.excluded != null && el('p', {class: 'error'}, `This recording is excluded, so only its signals are shown. The reason: ${recording.excluded}`),
    facts({Start: recording.start_known ? `${minuteOf(recording.origin, recording.zone)} (${recording.zone})` : 'not known', Length: length(recording.seconds),
      Device: [recording.device, recording.placement].filter(Boolean).join(' '), Recipe: recording.recipe}),
    section('Signals', el('div', {class: 'controls'}, choices, el('span', {class: 'controls'},
      Object.entries({'Zoom in': move(0.375, 0.625), 'Zoom out': move(-1.5, 2.5), Earlier: move(-0.8, 0.2), Later: move(0.8, 1.8),
        All: () => change({from: null, to: null})}).map(([words, onclick]) => el('button', {onclick}, words)))),
    signals, note('Drag across a signal to zoom in.')),
    below);
  addEventListener('popstate', draw);
  await draw();
}
