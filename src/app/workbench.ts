// Ties the controls, the figure and the address to the solver.
import type { Case } from '../case/schema.js';
import { InputError, messageOf } from '../errors.js';
import { builtInCases, loadCase } from '../index.js';
import { fieldsOf } from '../case/schema.js';
import type { Fields } from '../simulation/types.js';
import { formatAddress, parseAddress, type Request } from './address.js';
import { animatedGrid, FIRST_CASE, lookOf } from './choices.js';
import { Controls } from './controls.js';
import { find } from './dom.js';
import { Figure } from './figure.js';
import type { Look, Status, View } from './protocol.js';
import { showAdapter, showDescription, showError, showStatus } from './readout.js';
import { Solver, type RunReport } from './solver.js';

const AT_START: Status = { phase: 'preparing', time: 0, steps: 0, seconds: 0 };

export class Workbench {
  private readonly cases = builtInCases().map(({ name }) => name);
  private readonly figure = new Figure(find('#stage'), (view) => this.setView(view));
  private readonly solver = new Solver(this.figure.canvas, (report) => this.hear(report));
  private readonly controls = new Controls(this.cases, {
    chooseCase: (name) => void this.open(() => ({ case: name })),
    chooseCells: (cells) => void this.open(() => ({ case: this.problem?.name, cells, look: this.look })),
    chooseLook: (look) => this.setLook(look),
    togglePlay: () => this.togglePlay(),
    reset: () => this.restart(),
  });
  private problem?: Case;
  private look?: Look;
  private view?: View;
  private status = AT_START;
  private playing = true;
  private requests = 0;

  /** Opens what the address asks for. Rejects if there is no adapter. */
  async start(): Promise<void> {
    showAdapter(await this.solver.adapter);
    await this.open(() => parseAddress(location.search, this.cases));
  }

  read(): Promise<Fields> {
    return this.solver.read();
  }

  /** A request that is at fault leaves the run and the address as they were. */
  private async open(ask: () => Request): Promise<void> {
    const request = ++this.requests;
    try {
      const { case: name = FIRST_CASE, cells, look } = ask();
      const own = (await loadCase(name)).cells;
      const problem = await loadCase(name, { cells: cells ?? animatedGrid(own, await this.solver.adapter) });
      if (look?.field && !fieldsOf(problem).includes(look.field)) {
        throw new InputError(`${name} has no field "${look.field}": the choices are ${fieldsOf(problem).join(', ')}.`);
      }
      if (request !== this.requests) return;
      this.problem = problem;
      this.playing = true;
      this.controls.showCase(problem, own);
      showDescription(problem);
      this.restart();
      this.setLook(look);
    } catch (error) {
      showError(messageOf(error));
      if (!this.problem) document.body.dataset.phase = 'empty';
    }
  }

  private restart(): void {
    if (!this.problem) return;
    showError();
    this.solver.open(this.problem, this.playing);
    this.figure.open(this.problem);
    this.setStatus(AT_START);
  }

  private togglePlay(): void {
    this.playing = !this.playing;
    this.solver.play(this.playing);
    this.setStatus(this.status);
  }

  private setLook(chosen?: Partial<Look>): void {
    if (!this.problem) return;
    this.look = lookOf(this.problem, chosen);
    this.controls.showLook(this.problem, this.look);
    history.replaceState(null, '', formatAddress(this.problem, this.look));
    if (this.view) this.solver.show(this.look, this.view);
  }

  private setView(view: View): void {
    this.view = view;
    if (this.look) this.solver.show(this.look, view);
  }

  private setStatus(status: Status): void {
    this.status = status;
    if (this.problem) showStatus(this.problem, status);
    this.controls.showPlay(status.phase, this.playing);
  }

  private hear(report: RunReport): void {
    switch (report.type) {
      case 'status':
        return this.setStatus(report.status);
      case 'drawn':
        return this.figure.showDrawn(report.look, report.range, report.steps);
      case 'failed':
        showError(report.message);
        return this.setStatus({ ...this.status, phase: 'failed' });
    }
  }
}
