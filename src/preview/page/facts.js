// What lintex decided and found for a texture.
import { element } from './dom.js';
import { bytesText, counted, psnrClass, psnrText, shapeText, sizesText } from './text.js';

/** @param {Entry} entry */
export function roleChips({ role, isGuess }) {
  return [role && element('span', { class: `chip role ${role}` }, role), isGuess && element('span', { class: 'chip guess' }, 'guess')];
}

/** @param {Entry} entry */
export function findingList({ failure, findings }) {
  return element('ul', { class: 'findings' },
    failure !== undefined && element('li', { class: 'error' }, element('b', {}, 'failed'), failure),
    ...findings.map(({ level, code, message, fix }) =>
      element('li', { class: level }, element('b', {}, `${level}: ${code}`), message, fix && element('p', { class: 'dim' }, fix))));
}

/** @param {Entry} entry */
export function factList(entry) {
  const { source, result } = entry;
  /** @type {(term: string, ...parts: import('./dom.js').Child[]) => HTMLElement[]} */
  const fact = (term, ...parts) => (parts.some(Boolean) ? [element('dt', {}, term), element('dd', {}, ...parts)] : []);
  /** @param {string | false | undefined} text */
  const aside = text => text && element('p', { class: 'dim' }, text);
  const compression = [
    result?.formatPsnr !== undefined && psnrText(result.formatPsnr) !== psnrText(result.psnr) && `PSNR ${psnrText(result.formatPsnr)}`,
    result?.meanAngle !== undefined && `mean angle ${result.meanAngle.toFixed(2)}°`,
  ].filter(Boolean).join(', ');
  return element('dl', {},
    ...fact('Error', result && element('b', { class: psnrClass(result.psnr) }, psnrText(result.psnr)),
      result?.isAgainstSource && ' against the full source', aside(compression && `Of the compression: ${compression}`)),
    ...fact('Format', result && [result.format, shapeText(entry), counted(result.levels, 'level')].filter(Boolean).join(', '), aside(entry.curves)),
    ...fact('Size', source && sizesText(entry)),
    ...fact('File', source && bytesText(source.bytes), result && ` → ${bytesText(result.bytes)}`, result && aside(entry.output.split('/').at(-1))),
    ...fact('GPU', result && bytesText(result.gpuBytes)),
    ...fact('Role', ...roleChips(entry), aside(entry.reason), aside(entry.usage)));
}
