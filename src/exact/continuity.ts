import { COMPARISONS, type Expression } from '../expression/tree.js';

const STEPS: readonly string[] = [...COMPARISONS, '&&', '||', '?', '%', 'sign', 'floor', 'ceil', 'round', 'atan2'];

/** Whether an expression has an operation that is not continuous. */
export function mayJump(expression: Expression): boolean {
  return expression.kind === 'operation' && (STEPS.includes(expression.name) || expression.operands.some(mayJump));
}
