// Asks the server, and keeps the page's address.
'use strict';

const main = document.querySelector('main');
const query = () => Object.fromEntries(new URLSearchParams(location.search));
const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));
const failure = error => el('p', {class: 'error', role: 'alert'}, error.message);
const go = next => location.assign(address(location.pathname, next));

/** Changes the address without loading the page. */
const remember = changes => history.pushState(null, '', address(location.pathname, {...query(), ...changes}));

async function ask(route, parameters = {}) {
  for (;;) {
    const answer = await fetch(new URL(address(route, parameters), location.origin + location.pathname)).catch(() => {
      throw new Error('Cannot reach Myolake: it has stopped, or the network is down. Start myolake up or myolake dashboard.');
    });
    if (answer.status === 429) {
      await pause(300);
    } else if (!answer.ok) {
      throw new Error(await answer.text());
    } else {
      const data = await answer.json();
      if (data.refused) throw new Error(data.refused);
      return data;
    }
  }
}

/** Draws what the server has, and again until it has read all files, or until the node has left the page or follows another. */
async function follow(node, route, parameters, draw) {
  const turn = node.turn = {};
  node.setAttribute('aria-busy', true);
  try {
    let drawn = 0;
    for (let data; data?.pending !== 0 && (!data || node.isConnected);) {
      data = await ask(route, parameters);
      if (node.turn !== turn) return;
      if (data.pending === 0 || Date.now() - drawn > 2000) {
        replace(node, data.pending > 0 && el('p', {class: 'note', role: 'status'},
          `Not complete yet: reading ${count(data.pending, 'more file')}. If this takes long, run myolake outcomes refresh once.`), draw(data));
        drawn = Date.now();
      }
    }
  } catch (error) {
    if (node.turn !== turn) return;
    replace(node, failure(error));
  }
  node.setAttribute('aria-busy', false);
}

/** Fills a node anew every so many seconds while it is in sight. If its text would stay the same, it is left alone, with the focus. */
async function keepCurrent(node, seconds, build) {
  for (await pause(1e3 * seconds); node.isConnected; await pause(1e3 * seconds)) {
    if (document.hidden) continue;
    const next = el('div', {}, await build().catch(failure));
    if (next.textContent !== node.textContent) replace(node, [...next.childNodes]);
  }
}

const studyChoice = data => data.studies.length > 1 && choice('Study', data.studies, data.study, study => go({study}));
