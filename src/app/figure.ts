// The frame around the canvas: true aspect, axes and the colour bar.
import type { Case, ColourMapName } from '../case/schema.js';
import { COLOUR_LEVELS, colourTable } from '../plot/colours.js';
import { FIELD_LABELS } from '../plot/fields.js';
import { formatNumber, ticksFor, type Scale } from '../plot/ticks.js';
import { find, setText } from './dom.js';
import type { Interval, Look, View } from './protocol.js';

/** Pixels between ticks. */
const TICK_SPACING = { across: 90, up: 60 };

function drawTicks(axis: HTMLElement, [low, high]: Interval, scale: Scale, count: number): void {
  const along = scale === 'log' && low > 0 ? Math.log : (value: number): number => value;
  const marks = ticksFor(low, high, scale, Math.max(2, count)).map(({ value, label }) => {
    const mark = document.createElement('span');
    const share = low === high ? 0.5 : (along(value) - along(low)) / (along(high) - along(low));
    mark.style.setProperty('--at', `${100 * share}%`);
    mark.textContent = label;
    return mark;
  });
  axis.replaceChildren(...marks);
}

export class Figure {
  readonly canvas: HTMLCanvasElement;
  private readonly frame: HTMLElement;
  private readonly bar: HTMLCanvasElement;
  private problem?: Case;
  private colourMap?: ColourMapName;
  private legend?: { readonly look: Look; readonly range: Interval };

  /** `onView` hears of each new rectangle or size. */
  constructor(
    private readonly stage: HTMLElement,
    private readonly onView: (view: View) => void,
  ) {
    this.canvas = find('.picture', stage);
    this.frame = find('.frame', stage);
    this.bar = find('.bar canvas', stage);
    new ResizeObserver(() => this.layOut()).observe(stage);
  }

  /** The picture stays hidden until the new run is drawn, so that an old one never stands under new axes. */
  open(problem: Case): void {
    this.problem = problem;
    this.legend = undefined;
    this.stage.dataset.state = 'blank';
    delete this.stage.dataset.steps;
    this.layOut();
  }

  showDrawn(look: Look, range: Interval, steps: number): void {
    this.legend = { look, range };
    Object.assign(this.stage.dataset, { state: 'drawn', field: look.field, scale: look.scale, steps });
    this.drawLegend();
  }

  private layOut(): void {
    if (!this.problem) return;
    const { domain: { x, y = [0, 1] }, cells } = this.problem;
    const margin = getComputedStyle(this.frame);
    const room = [
      this.stage.clientWidth - parseFloat(margin.marginLeft) - parseFloat(margin.marginRight),
      this.stage.clientHeight - parseFloat(margin.marginTop) - parseFloat(margin.marginBottom),
    ];
    const sides = [x[1] - x[0], y[1] - y[0]];
    const magnification = Math.min(room[0] / sides[0], room[1] / sides[1]);
    const [width, height] = sides.map((side) => Math.max(1, Math.round(side * magnification)));
    Object.assign(this.frame.style, { width: `${width}px`, height: `${height}px` });
    drawTicks(find('.axis.x', this.stage), x, 'linear', width / TICK_SPACING.across);
    drawTicks(find('.axis.y', this.stage), y, 'linear', height / TICK_SPACING.up);
    this.drawLegend();

    // More pixels than cells would add nothing: the browser enlarges the canvas without smoothing.
    const [across, up] = [width, height].map((size, axis) => Math.min(cells[axis], Math.ceil(size * devicePixelRatio)));
    this.onView({ x, y, pixels: [across, up] });
  }

  private drawLegend(): void {
    if (!this.legend) return;
    const { look, range } = this.legend;
    if (look.colourMap !== this.colourMap) {
      this.bar.getContext('2d')?.putImageData(new ImageData(new Uint8ClampedArray(colourTable(look.colourMap)), COLOUR_LEVELS), 0, 0);
      this.colourMap = look.colourMap;
    }
    drawTicks(find('.bar .axis', this.stage), range, look.scale, this.bar.clientWidth / TICK_SPACING.across);
    const label = FIELD_LABELS[look.field];
    const ends = range.map((end) => formatNumber(end)).join(' to ');
    setText(find('.quantity', this.stage), label);
    setText(find('.ends', this.stage), ends);
    this.canvas.setAttribute('aria-label', `${label} of ${this.problem?.name}, coloured from ${ends}`);
  }
}
