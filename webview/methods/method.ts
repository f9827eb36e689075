import type { Analysis, OrderReport } from '../../src/analysis/analyze';
import type { Fact } from '../../src/analysis/linear/facts';
import type { Plane, Quantity, Window } from '../../src/analysis/linear/region';
import type { MethodReport } from '../../src/worker/method-jobs';
import { Figure } from '../charts/figure';
import type { Place } from '../charts/gestures';
import { QUANTITIES, regionDrawing } from '../charts/region';
import { partOf } from '../charts/zoom';
import { button, element, menu, rebuild } from '../dom';
import { formatCount, formatNumber, typeset } from '../format';
import { notice } from '../notices';
import { conditionParts } from './conditions';
import { choose, type Content, host, saveImage } from './host';

const PLANES: Record<Plane, string> = {
  perturbed: '(V, z) plane',
  interval: 'intervals',
  complex: 'complex plane',
  damped: 'damped plane',
};

const NOTATION = 'e is all ones, * and powers act entry by entry, and ⁽ⁿ⁾ takes the coefficient of Vⁿ.';

/** A zoom is recomputed once the hand has paused this long. */
const ZOOM_PAUSE_MILLISECONDS = 100;

/** A figure whose zoom is not its own, since the cells are computed anew for it. */
class RegionFigure extends Figure {
  onZoom: (corners?: readonly [Place, Place]) => void = () => {};

  override zoomTo(from: Place, to: Place): void {
    this.onZoom([from, to]);
  }

  override resetZoom(): void {
    this.onZoom();
  }
}

function zoomed({ left, right, bottom, top }: Window, [from, to]: readonly [Place, Place]): Window {
  const x = partOf({ min: left, max: right }, from.x, to.x);
  const y =
    Math.abs(to.y - from.y) < 0.03 ? { min: bottom, max: top } : partOf({ min: bottom, max: top }, from.y, to.y);
  return { left: x.min, right: x.max, bottom: y.min, top: y.max };
}

function factList(facts: readonly Fact[]): HTMLElement {
  return element(
    'dl',
    '',
    ...facts.flatMap(({ label, text }) => [element('dt', '', typeset(label)), element('dd', '', typeset(text))]),
  );
}

function failureTable({ order, failures, failureCount }: OrderReport, when = ''): HTMLElement[] {
  if (failures.length === 0) return [];
  const rows = failures.map(({ condition, actual, residual }) =>
    element(
      'tr',
      '',
      element('th', '', typeset(condition)),
      element('td', '', formatNumber(actual, 9)),
      element('td', '', formatNumber(residual)),
    ),
  );
  const head = element('tr', '', ...['condition', 'left side', 'residual'].map((name) => element('th', '', name)));
  const count =
    failureCount > failures.length
      ? `the first ${failures.length} of ${failureCount}`
      : formatCount(failureCount, 'condition');
  return [
    element(
      'div',
      'title',
      element('h2', '', `What fails for order ${order + 1}${when}`),
      element('span', 'detail', count),
    ),
    element(
      'div',
      'scroller',
      element('table', 'conditions', element('thead', '', head), element('tbody', '', ...rows)),
    ),
    element('p', 'basis', NOTATION),
  ];
}

function analysisParts(analysis: Analysis, formerOrder: number | undefined): HTMLElement[] {
  const { order, family, facts, legend, withVelocity } = analysis;
  const hasDropped = formerOrder !== undefined && formerOrder > order;
  const change = `The order has ${hasDropped ? 'dropped' : 'risen'} from ${formerOrder} to ${order}.`;
  return [
    ...(formerOrder === undefined ? [] : [notice(hasDropped ? 'warning' : 'info', change)]),
    element('p', 'basis', `${family}. Everything here is computed from its coefficients.`),
    factList(facts),
    element('p', 'basis', typeset(legend)),
    ...failureTable(analysis),
    ...(withVelocity && withVelocity.order < order ? failureTable(withVelocity, ' with q′ in f') : []),
  ];
}

function layerParts({ picture: { layers }, details }: MethodReport, withFacts: boolean): HTMLElement[] {
  return layers.map(({ method, outlook }, at) => {
    const { facts, legend, whyNoModes } = details[at];
    const remark = outlook?.sentence ?? whyNoModes;
    return element(
      'section',
      '',
      ...(layers.length > 1 ? [element('h2', 'method', method)] : []),
      ...(remark ? [notice(outlook?.grows ? 'warning' : 'info', typeset(remark))] : []),
      ...(withFacts ? [factList(facts), element('p', 'basis', typeset(legend))] : []),
    );
  });
}

/** A stability region with its facts or, for an analysis, after them. */
export function methodContent(isAnalysis: boolean): Content {
  let report: MethodReport | undefined;
  let quantity: Quantity = 'stability';
  let view: Window | undefined;
  let zooming: number | undefined;

  const figure = new RegionFigure(saveImage);
  const quantityMenu = menu('What to show', QUANTITIES, (value) => {
    quantity = value;
    draw();
  });
  const planeMenu = menu('The test equation', PLANES, (plane) => choose({ plane, window: undefined }));
  const unzoom = button('tool', 'Reset zoom', () => figure.resetZoom());
  const controls = element('span', 'pair', quantityMenu(quantity), planeMenu('perturbed'), unzoom);
  const pick = (what: 'method' | 'overlay') => (): void => host.postMessage({ type: 'pick', what });
  const overlay = button('tool', 'Overlay…', pick('overlay'), 'Draw a second method over this one');
  const alone = button('tool', 'Remove overlay', () => choose({ overlay: undefined }));
  const [analysis, layers] = [element('section', 'analysis'), element('div', 'layers')];
  const conditions = element('section', 'analysis trees');

  function draw(): void {
    figure.element.hidden = !report;
    if (!report) return;
    const { picture } = report;
    planeMenu(picture.plane, picture.planes);
    unzoom.hidden = !view;
    const drawing = regionDrawing(picture, quantity, view);
    figure.show({ name: quantity, heading: QUANTITIES[quantity], controls, detail: picture.caption, drawing });
  }

  figure.onZoom = (corners) => {
    if (!report) return;
    const { plane, window } = report.picture;
    view = corners && zoomed(view ?? window, corners);
    draw();
    clearTimeout(zooming);
    zooming = self.setTimeout(() => {
      zooming = undefined;
      choose({ plane, window: view });
    }, ZOOM_PAUSE_MILLISECONDS);
  };

  return {
    actions: [
      button('tool', 'Method…', pick('method'), 'Choose another method'),
      ...(isAnalysis ? [] : [overlay, alone]),
    ],
    elements: [analysis, element('div', 'plots', figure.element, layers), conditions],
    repaint: () => figure.repaint(),
    render(page) {
      const { choices } = page.saved;
      report = page.report;
      if (zooming === undefined && page.status !== 'running')
        view = report?.picture.plane === choices.plane ? choices.window : undefined;
      [overlay.hidden, alone.hidden] = [Boolean(choices.overlay), !choices.overlay];
      draw();
      rebuild(analysis, [report?.analysis, page.formerOrder], () =>
        report?.analysis ? analysisParts(report.analysis, page.formerOrder) : [],
      );
      rebuild(conditions, report?.analysis ?? null, (found) => (found ? conditionParts(found) : []));
      const texts = [report?.details, report?.picture.layers.map(({ method, outlook }) => [method, outlook?.sentence])];
      rebuild(layers, texts, () => (report ? layerParts(report, !isAnalysis) : []));
      return report?.picture.layers.map(({ method }) => method).join(' and ') ?? choices.method ?? '';
    },
  };
}
