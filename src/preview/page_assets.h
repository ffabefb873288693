// The fixed parts of the preview page. No text of the user's is ever put into them.
#pragma once

#include <string_view>

namespace lintex {

inline constexpr std::string_view kPageHead = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>lintex preview</title>
<style>
:root { color-scheme: dark; --error: #ff8a80; --warning: #ffcc66; --note: #a8a8a8; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; background: #1c1c1c; color: #e8e8e8; font: 13px/1.4 system-ui, sans-serif; }
header { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: 6px 16px;
  align-items: center; padding: 10px 16px; background: #111; border-bottom: 1px solid #3a3a3a; }
header label { display: flex; gap: 5px; align-items: center; }
h1 { margin: 0; font-size: 15px; }
#shown { margin-left: auto; color: var(--note); }
main { display: grid; grid-template-columns: repeat(auto-fill, minmax(230px, 1fr)); gap: 12px; padding: 16px; }
article { padding: 10px; background: #292929; border-radius: 6px; border-top: 3px solid #292929;
  overflow-wrap: anywhere; content-visibility: auto; contain-intrinsic-size: auto 230px auto 400px; }
article[data-level=warning] { border-color: var(--warning); }
article[data-level=error] { border-color: var(--error); }
h2 { margin: 0 0 4px; font-size: 13px; unicode-bidi: plaintext; }
p, ul { margin: 4px 0 0; padding: 0; list-style: none; }
li { margin-top: 4px; }
.split { position: relative; aspect-ratio: 1; margin-bottom: 4px; background: #111; }
.split > * { position: absolute; inset: 0; width: 100%; height: 100%; margin: 0; object-fit: contain; }
.split .result { clip-path: inset(0 0 0 var(--split, 50%)); background: #111; }
.split input { opacity: 0; cursor: ew-resize; }
.split:focus-within { outline: 2px solid #8ab4f8; }
.split .line { left: var(--split, 50%); width: 1px; background: #fff; box-shadow: 0 0 2px #000; }
.split .sides { display: flex; justify-content: space-between; padding: 2px 5px; font-size: 11px;
  text-shadow: 0 0 3px #000, 0 0 3px #000; }
img[src^="data:image/png"] { image-rendering: pixelated; }
.mips { display: grid; grid-template-columns: repeat(6, 1fr); gap: 2px; margin-bottom: 6px; }
.mips button { min-width: 0; padding: 0; border: 0; background: #111; aspect-ratio: 1; cursor: pointer; }
.mips button[aria-pressed=true] { outline: 2px solid #8ab4f8; }
.mips img { display: block; width: 100%; aspect-ratio: 1; object-fit: contain; }
.mips .source-detail { display: none; }
.detail { position: relative; }
.detail::after { content: "zoom"; position: absolute; inset: auto 0 0; background: #000a; color: #fff; font-size: 10px; }
.role { padding: 1px 6px; border-radius: 3px; background: #555; font-weight: 600; }
[data-role=color] .role { background: #8a4a12; }
[data-role=normal] .role { background: #4a4ac0; }
[data-role=ui] .role { background: #1d6b50; }
.guess, .warning b { color: var(--warning); }
.error b, .failure { color: var(--error); }
.reason, .note, .fix { color: var(--note); }
</style>
</head>
<body>
<header>
<h1>lintex preview</h1>
<label>Show <select id="show">
<option value="all">all</option>
<option value="attention">guesses, warnings and errors</option>
<option value="guesses">guesses</option>
<option value="findings">any finding</option>
<option value="errors">errors</option>
</select></label>
<label>Role <select id="role">
<option value="">any</option><option>color</option><option>normal</option><option>data</option><option>ui</option>
</select></label>
<input id="search" type="search" placeholder="Name or code" aria-label="Search names and codes">
<label>Split all <input id="split" type="range"></label>
<span id="shown" role="status"></span>
</header>
<main>
)";

inline constexpr std::string_view kPageTail = R"(</main>
<script>
'use strict';
const byId = id => document.getElementById(id);
const cards = [...document.querySelectorAll('article')];
const filters = {
  all: () => true,
  attention: card => 'guess' in card || card.level === 'warning' || card.level === 'error',
  guesses: card => 'guess' in card,
  findings: card => card.level !== '',
  errors: card => card.level === 'error',
};

function applyFilter() {
  const passes = filters[byId('show').value];
  const role = byId('role').value;
  const text = byId('search').value.toLowerCase();
  for (const card of cards) {
    const words = [...card.querySelectorAll('h2, li b')].map(node => node.textContent).join('\n');
    card.hidden = !passes(card.dataset) || (role !== '' && card.dataset.role !== role) ||
        !words.toLowerCase().includes(text);
  }
  byId('shown').textContent = `${cards.filter(card => !card.hidden).length} of ${cards.length} shown`;
}

function moveSplit(slider, value) {
  slider.value = value;
  slider.parentNode.style.setProperty('--split', `${value}%`);
}

// Shows a button's pictures in the split or, if they are there already, the whole of level 0 again.
function toggleView(button) {
  const card = button.closest('article');
  const show = button.getAttribute('aria-pressed') !== 'true';
  for (const other of card.querySelectorAll('button')) other.setAttribute('aria-pressed', show && other === button);
  ['.result', '.source'].forEach((side, index) => {
    const image = card.querySelector(side);
    image.whole ??= image.src;
    image.src = show && button.children[index] ? button.children[index].src : image.whole;
  });
  card.querySelector('.sides').lastChild.textContent = show ? button.title : 'result';
}

document.addEventListener('input', ({target}) => {
  if (target.id === 'split') {
    for (const slider of document.querySelectorAll('.split input')) moveSplit(slider, target.value);
  } else if (target.type === 'range') {
    moveSplit(target, target.value);
  } else {
    applyFilter();
  }
});
document.addEventListener('click', ({target}) => {
  const button = target.closest('.mips button');
  if (button) toggleView(button);
});
window.addEventListener('pageshow', applyFilter);
</script>
</body>
</html>
)";

}  // namespace lintex
