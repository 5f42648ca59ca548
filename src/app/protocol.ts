// What the page and its worker say to each other. The worker owns the device, the solver and the canvas.
import type { Case, ColourMapName, FieldName } from '../case/schema.js';
import type { Scale } from '../plot/ticks.js';
import type { AdapterSummary, Fields } from '../simulation/types.js';

export type Interval = readonly [number, number];

/** How values become colours. */
export interface Look {
  readonly field: FieldName;
  readonly scale: Scale;
  readonly colourMap: ColourMapName;
  /** In the case's units. The field's own if left out. */
  readonly range?: Interval;
}

/** The rectangle on show, in the case's units, and the canvas's size. */
export interface View {
  readonly x: Interval;
  readonly y: Interval;
  readonly pixels: readonly [number, number];
}

export type Phase = 'preparing' | 'running' | 'paused' | 'finished' | 'failed';

export interface Status {
  readonly phase: Phase;
  readonly time: number;
  readonly steps: number;
  /** Spent in stepping, without pauses. */
  readonly seconds: number;
}

/** `run` numbers the runs, so that the page can ignore late news of one that it has replaced. */
export type Command =
  | { readonly type: 'attach'; readonly canvas: OffscreenCanvas }
  | { readonly type: 'open'; readonly run: number; readonly problem: Case; readonly playing: boolean }
  | { readonly type: 'play'; readonly playing: boolean }
  | { readonly type: 'show'; readonly look: Look; readonly view: View }
  | { readonly type: 'visible'; readonly visible: boolean }
  | { readonly type: 'read'; readonly request: number };

export type Report =
  | { readonly type: 'adapter'; readonly adapter: AdapterSummary }
  | { readonly type: 'unavailable'; readonly message: string }
  | { readonly type: 'status'; readonly run: number; readonly status: Status }
  | { readonly type: 'drawn'; readonly run: number; readonly look: Look; readonly range: Interval; readonly steps: number }
  | { readonly type: 'failed'; readonly run: number; readonly message: string }
  | { readonly type: 'fields'; readonly request: number; readonly fields: Fields }
  | { readonly type: 'refused'; readonly request: number; readonly message: string };
