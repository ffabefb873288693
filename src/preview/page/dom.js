// Building elements. Text is only ever set as text, so no name of a user's can become markup.

/** @typedef {Node | string | false | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  fill(made, ...children);
  return made;
}

/**
 * @param {Element} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap(child => (child ? [child] : [])));
}

/**
 * @param {string} text
 * @param {Record<string, string | number>} attributes
 * @param {() => void} onClick
 */
export function button(text, attributes, onClick) {
  const made = element('button', { type: 'button', ...attributes }, text);
  made.addEventListener('click', onClick);
  return made;
}

/**
 * An input that reports every change. The browser is told not to restore it, since the page's state is what counts.
 * @param {Record<string, string | number>} attributes
 * @param {(input: HTMLInputElement) => void} onInput
 */
export function field(attributes, onInput) {
  const input = element('input', { autocomplete: 'off', ...attributes });
  input.addEventListener('input', () => onInput(input));
  return input;
}

/**
 * @param {string} name
 * @param {string} label
 * @param {string[][]} options Each is a value and its text.
 * @param {(value: string) => void} onChoose
 */
export function menu(name, label, options, onChoose) {
  const select = element('select', { name, 'aria-label': label, autocomplete: 'off' },
    ...options.map(([value, text]) => element('option', { value }, text)));
  select.addEventListener('input', () => onChoose(select.value));
  return select;
}

/**
 * Radio buttons that look like a row of keys. They are one tab stop.
 * @param {string} name
 * @param {string} label
 * @param {string[][]} options Each is a value, its text and perhaps a longer name.
 * @param {(value: string) => void} onChoose
 */
export function choices(name, label, options, onChoose) {
  return element('div', { class: `choices ${name}`, role: 'radiogroup', 'aria-label': label },
    ...options.map(([value, text, longer = text]) => element('label', { title: longer },
      field({ type: 'radio', name, value, 'aria-label': longer }, () => onChoose(value)), element('span', {}, text))));
}

/**
 * Sets the controls below `parent` to the values of their names.
 * @param {Element} parent
 * @param {Record<string, unknown>} values
 */
export function showValues(parent, values) {
  for (const control of parent.querySelectorAll('input, select')) {
    if (!(control instanceof HTMLInputElement || control instanceof HTMLSelectElement) || !(control.name in values)) continue;
    const value = values[control.name];
    if (control instanceof HTMLInputElement && control.type === 'radio') control.checked = control.value === String(value);
    else if (control instanceof HTMLInputElement && control.type === 'checkbox') control.checked = Boolean(value);
    // A number that is half typed is left alone.
    else if (control.value !== String(value) && !(control.type === 'number' && control === document.activeElement)) control.value = String(value);
  }
}

/**
 * Where a key moves to in a list that is laid out in rows, or -1.
 * @param {string} key
 * @param {number} from
 * @param {{count: number, columns: number, rowsInView: number}} layout
 */
export function positionAfterKey(key, from, { count, columns, rowsInView }) {
  /** @type {Record<string, number | undefined>} */
  const steps = {
    ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns,
    PageUp: -columns * rowsInView, PageDown: columns * rowsInView, Home: -count, End: count,
  };
  const step = steps[key];
  return step === undefined ? -1 : clamp(from + step, 0, count - 1);
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return value > low ? (value < high ? value : high) : low;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {CanvasRenderingContext2DSettings} [settings]
 */
export function contextOf(canvas, settings) {
  const context = canvas.getContext('2d', settings);
  if (!context) throw new Error('this browser cannot draw on a canvas');
  return context;
}
