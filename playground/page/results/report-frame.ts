// Shows a report as the engine wrote it. It has a frame of its own, since it is a whole page with its
// own style. It runs no script: the engine escapes all text, and the frame inherits the page's policy.
import { element } from '../dom';

const FRAME_STYLE = `
  html { overflow: hidden; }
  body { max-width: none; padding: .25rem 1.25rem 1.5rem; }
  h1 { margin-block: .6rem; font-size: 1.15rem; }
  h2 { margin-top: 1.5rem; font-size: 1.05rem; }
  .charts:not(.wide) { grid-template-columns: repeat(auto-fill, minmax(min(100%, 17rem), 1fr)); gap: .6rem; margin: .5rem 0; }
  .charts.wide { grid-template-columns: minmax(0, 27rem); }
  tr.linked { cursor: pointer; }
  tr.linked:hover td, tr.linked:focus-visible td { color: var(--link); }
  :root { --link: light-dark(#5b3fd1, #b3a2ff); }
  @media (max-width: 30rem) { body { padding-inline: .75rem; } table:not(.source) { font-size: .68rem; } }`;

/** A profile opens with a sentence and a table. The bars show the same at a glance, so they go between. */
function bringBarsForward(report: Document): void {
  const legend = report.querySelector('body > .legend');
  const bars = legend?.nextElementSibling;
  if (legend && bars && report.querySelector('tr[data-place]')) report.querySelector('h1 + p')?.after(legend, bars);
}

function linkRows(report: Document, link: (place: string) => (() => void) | undefined): void {
  let previous = '';
  for (const row of report.querySelectorAll<HTMLElement>('tr[data-place]')) {
    const place = row.dataset.place ?? '';
    const go = link(place);
    if (go === undefined) continue;
    row.classList.add('linked');
    row.title = `Go to ${place}`;
    // One stop of the Tab key for each clause.
    if (place !== previous) row.tabIndex = 0;
    previous = place;
    row.addEventListener('click', go);
    row.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter') return;
      event.preventDefault();
      go();
    });
  }
}

export function reportFrame(html: string, link: (place: string) => (() => void) | undefined): HTMLIFrameElement {
  const frame = element('iframe', 'report');
  frame.title = 'Report';
  frame.srcdoc = html;
  frame.addEventListener('load', () => {
    const report = frame.contentDocument;
    if (report === null) return;
    report.head.append(element('style', '', FRAME_STYLE));
    bringBarsForward(report);
    linkRows(report, link);
    const fit = () => (frame.style.height = `${report.documentElement.offsetHeight}px`);
    fit();
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(report.documentElement);
  });
  return frame;
}
