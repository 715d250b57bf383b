// The Live page: each connected device as it is now, for fitting a band.
'use strict';

/** The strength at each place round the limb. `top` is the value at the rim. */
function ring(stream, feature, plain, corrected, top) {
  const at = (index, radius) => [Math.sin, angle => -Math.cos(angle)].map(part => (radius * part(2 * Math.PI * index / plain.length)).toFixed(1));
  const outline = (values, name) => svg('polygon', {class: name, points: values.map((value, index) => at(index, 100 * Math.max(0, value) / top)).join(' ')});
  const every = Math.ceil(plain.length / 16);
  return el('figure', {},
    svg('svg', {class: 'ring', viewBox: '-125 -125 250 250', role: 'img', 'aria-label': `${feature} round the limb`},
      [50, 100].map(r => svg('circle', {r})),
      plain.map((_, index) => index % every === 0 && [
        svg('line', {x2: at(index, 100)[0], y2: at(index, 100)[1]}), svg('text', {x: at(index, 113)[0], y: at(index, 113)[1]}, String(index + 1))]),
      outline(plain, 'plain'), corrected && outline(corrected, 'corrected')),
    note(`${feature} round the limb; the rim is ${short(top)} ${stream.unit}. `, corrected && 'The dashed line is after correction.'));
}

/** The mean of each module's channels. */
function byModule(stream, values) {
  const size = stream.channels.length / Number(stream.attributes.modules);
  return !values || !Number.isInteger(size) || size < 1 ? values
    : Array.from({length: values.length / size}, (_, module) => sum(values.slice(module * size, module * size + size)) / size);
}

function channelTags(device, latest) {
  const channels = channelTitles(device.stream);
  const faults = channels.map((_, index) => Object.keys(FAULTS).find(flag => latest.channel_flags?.[flag]?.includes(index + 1)));
  const named = channels.length <= 32 ? channels.map((name, index) => [name, faults[index]])
    : [...groups(channels.keys(), index => faults[index])].map(([fault, own]) =>
      [fault ? someOf(own.slice(0, 3).map(index => channels[index]), own.length) : count(own.length, 'channel'), fault]);
  return [
    el('div', {class: 'channels', role: 'group', 'aria-label': 'Quality of each channel'}, named.map(([name, fault]) =>
      tag(`${name}: ${fault ? FAULTS[fault][0].toLowerCase() : 'good'}`, !fault ? '' : ['lead-off', 'flat', 'gap'].includes(fault) ? 'poor' : 'fair'))),
    [...new Set(faults.filter(Boolean))].map(fault => note(`${FAULTS[fault].join(': ')}.`))];
}

function predictions(device) {
  const answers = Object.values(device.windows).flatMap(latest => latest.predictions);
  return answers.length === 0 ? note('No model predicts. To get one, run myolake train DATASET --promote.')
    : facts(Object.fromEntries(answers.map(answer => [`Prediction of ${answer.name}`,
      `${answer.class ?? (Object.entries(answer.values).map(([name, value]) => `${name} ${short(value)}`).join(', ') || 'unsure')} (${percent(answer.confidence)})`])));
}

const silence = (device, now) => el('p', {class: 'error', role: 'alert'}, el('strong', {}, `Silent since ${secondOf(device.silent_since)} UTC. `),
  Date.parse(now) - Date.parse(device.silent_since) < 20e3 ? 'Check that the band is switched on, charged and connected.' : silenceAdvice(device.last_report, now));

/** Gives a card's node, and a function that brings it up to date. */
function card(first) {
  const {study, subject, session, recording, stream} = first;
  const view = {from: -first.seconds, to: 0, unit: stream.unit || 'no unit', label: 'Time before the latest sample (s)', height: 66, run: first.run};
  const names = channelTitles(stream).slice(first.channel - 1);
  const rows = first.raw.map((_, index) => signalRow(names[index], view, index === first.raw.length - 1, [COLOURS[0]], [[], []]));
  const side = el('div');
  let [top, last] = [0, first];
  const node = section(`${subject}${first.device && ` · ${first.device}`}`,
    el('div', {class: 'controls'},
      first.streams.length > 1 && choice('Stream', first.streams, stream.stream, name => go({study, subject, stream: name})),
      channelChoice(stream.channels.length, first.channel, channel => go({study, subject, stream: stream.stream, channel})),
      link('subject', {study, subject}, 'Subject'), link('recording', {study, subject, session, recording}, 'Recording so far')),
    el('div', {class: 'device'}, el('div', {}, rows, numbers(`Signals of ${subject}`,
      () => signalNumbers(view, last.time, last.raw.map((trace, index) => ({...trace, label: names[index]}))))), side));
  return {node, update(device, now) {
    const wasSilent = last.silent_since && side.textContent;
    last = device;
    node.classList.toggle('silent', !!device.silent_since);
    if (device.silent_since) return wasSilent !== silence(device, now).textContent && replace(side, silence(device, now));
    rows.forEach((row, index) => plots.get(row.lastChild)?.setData([doubled(device.time), zigzag(device.raw[index])]));
    const latest = device.windows[stream.stream];
    if (!latest) return replace(side, note('No features yet. If none come, see the pipeline on the Study page, and the setting live.features.'));
    const feature = ['rms', 'mav', 'mean'].find(name => latest.features[name]);
    const [plain, corrected] = [latest.features, latest.corrected].map(features => byModule(stream, features[feature]));
    // The rim follows the strongest contraction, and sinks slowly.
    top = Math.max(0.98 * top, ...plain ?? [], ...corrected ?? [], 1e-12);
    const behind = (Date.parse(device.end) - Date.parse(latest.end_time)) / 1e3;
    replace(side, behind > 2 && el('p', {class: 'error'}, `These are ${length(behind)} behind the signals: the pipeline is catching up.`),
      predictions(device), stream.layout === 'ring' && plain && ring(stream, feature, plain, String(corrected) !== String(plain) && corrected, top), channelTags(device, latest));
  }};
}

async function livePage() {
  const {study, subject} = query();
  const [message, list, others, hiddenNote] = [el('div'), el('div'), el('div'), el('span')];
  entitle('Live', study);
  const filter = [study && `study ${study}`, subject && `subject ${subject}`].filter(Boolean).join(', ');
  replace(main, el('h1', {}, filter ? `Live: ${filter}` : 'Live'),
    filter && el('p', {}, `Only the devices of ${filter} are shown. `, hiddenNote, link('live', {}, 'Show all')), message, list, others);
  let cards = new Map();
  let said;
  const say = (words, build) => { if (words !== said) replace(message, words && build(words)); said = words; };
  for (;; await pause(200)) {
    if (document.hidden && cards.size > 0) continue;
    const {running, service, time, devices, hidden, error} = await ask('api/live', query()).catch(reason => ({error: reason, devices: []}));
    say(error?.message ?? (!running ? SERVICE_ADVICE[service] ?? SERVICE_ADVICE.starting
      : devices.length === 0 && !hidden ? 'No device is sending. Start one with myolake agent --kafka and the address that up gives; it shows here by itself.' : ''),
    words => error ? failure(error) : el('section', {}, el('p', {role: 'status'}, words)));
    hiddenNote.textContent = hidden > 0 ? `${count(hidden, 'other device')} ${hidden === 1 ? 'is' : 'are'} hidden. ` : '';
    const next = new Map();
    for (const device of devices.filter(each => each.stream)) {
      const key = JSON.stringify([device.study, device.subject, device.session, device.recording, device.stream, device.streams]);
      next.set(key, cards.get(key) ?? card(device));
      next.get(key).update(device, time);
    }
    if ([...next.keys()].join() !== [...cards.keys()].join()) replace(list, [...next.values()].map(each => each.node));
    cards = next;
    const rest = devices.filter(each => !each.stream);
    const more = el('div', {}, rest.length > 0 && section(cards.size > 0 ? 'More devices' : 'Devices', table(rest.sort((a, b) => !!b.silent_since - !!a.silent_since), {
      Subject: row => link('live', {study: row.study, subject: row.subject}, row.subject), Study: row => row.study, Device: row => row.device,
      State: row => row.silent_since ? silence(row, time) : 'Sending'})));
    if (more.textContent !== others.textContent) replace(others, [...more.childNodes]);
    main.setAttribute('aria-busy', false);
    if (!running) await pause(2000);
  }
}
