// The row of controls.
import { COLOUR_MAPS, type Case, type ColourMapName, type FieldName } from '../case/schema.js';
import { fieldsOf } from '../case/schema.js';
import { FIELD_LABELS } from '../plot/fields.js';
import type { Scale } from '../plot/ticks.js';
import { formatCells, parseCells } from './address.js';
import { cellCount, gridPresets, SCALES } from './choices.js';
import { find, setText } from './dom.js';
import type { Look, Phase } from './protocol.js';

export interface Actions {
  chooseCase(name: string): void;
  chooseCells(cells: number[]): void;
  chooseLook(look: Partial<Look>): void;
  togglePlay(): void;
  reset(): void;
}

function fill(select: HTMLSelectElement, values: readonly string[], chosen: string, label = (value: string): string => value): void {
  select.replaceChildren(...values.map((value) => new Option(label(value), value)));
  select.value = chosen;
  select.disabled = false;
}

export class Controls {
  private readonly case = find<HTMLSelectElement>('#case');
  private readonly cells = find<HTMLSelectElement>('#cells');
  private readonly field = find<HTMLSelectElement>('#field');
  private readonly scale = find<HTMLSelectElement>('#scale');
  private readonly colourMap = find<HTMLSelectElement>('#colour-map');
  private readonly play = find<HTMLButtonElement>('#play');
  private readonly reset = find<HTMLButtonElement>('#reset');

  constructor(cases: readonly string[], actions: Actions) {
    fill(this.case, cases, '');
    const field = (): FieldName => this.field.value as FieldName;
    const restyle = (): void =>
      actions.chooseLook({ field: field(), scale: this.scale.value as Scale, colourMap: this.colourMap.value as ColourMapName });
    this.case.addEventListener('change', () => actions.chooseCase(this.case.value));
    this.cells.addEventListener('change', () => actions.chooseCells(parseCells(this.cells.value)));
    this.field.addEventListener('change', () => actions.chooseLook({ field: field() }));
    this.scale.addEventListener('change', restyle);
    this.colourMap.addEventListener('change', restyle);
    this.play.addEventListener('click', () => actions.togglePlay());
    this.reset.addEventListener('click', () => actions.reset());
  }

  /** `own` is the grid in the case's file. */
  showCase(problem: Case, own: readonly number[]): void {
    const grids = [...gridPresets(own), problem.cells].sort((a, b) => cellCount(a) - cellCount(b)).map(formatCells);
    const label = (grid: string): string => grid.replace('x', ' × ') + (grid === formatCells(own) ? ' (paper)' : '');
    this.case.value = problem.name;
    fill(this.cells, [...new Set(grids)], formatCells(problem.cells), label);
    this.reset.disabled = false;
  }

  showLook(problem: Case, look: Look): void {
    fill(this.field, fieldsOf(problem), look.field, (name) => FIELD_LABELS[name as FieldName]);
    fill(this.scale, SCALES, look.scale);
    fill(this.colourMap, COLOUR_MAPS, look.colourMap);
  }

  showPlay(phase: Phase, playing: boolean): void {
    const over = phase === 'finished' || phase === 'failed';
    setText(this.play, playing && !over ? 'Pause' : 'Run');
    this.play.disabled = over;
  }
}
