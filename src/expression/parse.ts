import jsep from 'jsep';
import { InputError, messageOf } from '../errors.js';
import { LIMITS } from '../limits.js';
import { matchName, suggest } from '../names.js';
import { COMPARISONS, constant, FUNCTIONS, operation, OPERATIONS, sizeOf, type Expression, type Operation } from './tree.js';

/** Gives the meaning of a name, or throws an InputError. */
export type Scope = (name: string) => Expression;

const SYNONYMS: Readonly<Record<string, Operation>> = { and: '&&', or: '||', pow: '^', ln: 'log', mod: '%' };
const FUNCTION_NAMES = [...Object.keys(FUNCTIONS), 'pow', 'ln', 'mod'];
const BINARY: readonly string[] = ['^', '%', 'atan2'];
const VARIADIC: readonly string[] = ['min', 'max', 'hypot'];
/** What a formula pasted from a paper or a word processor has in place of ASCII. */
const TYPOGRAPHY: Readonly<Record<string, string>> = {
  '−': '-', '–': '-', '×': '*', '·': '*', '≤': '<=', '≥': '>=', 'π': 'pi', '²': '^2', '³': '^3', '\u00a0': ' ',
};

jsep.addBinaryOp('or', 1);
jsep.addBinaryOp('and', 2);
jsep.addUnaryOp('not');
// A power belongs to the token before it, so that it binds tighter than a sign: -x^2 is −(x²).
jsep.hooks.add('after-token', function (this: jsep.HookScope, found: { node?: jsep.Expression }): void {
  this.gobbleSpaces();
  const sign = /^(\^|\*\*)/.exec(this.expr.slice(this.index, this.index + 2));
  if (!found.node || !sign) return;
  this.index += sign[0].length;
  const right = this.gobbleToken() || this.throwError('Expected an exponent');
  found.node = { type: 'BinaryExpression', operator: '^', left: found.node, right } as jsep.Expression;
});

type Syntax = jsep.CoreExpression;

const isComparison = (node: Syntax): node is jsep.BinaryExpression => node.type === 'BinaryExpression' && COMPARISONS.includes(node.operator);

/** `not x + 1 < 2` parses with `not` on x. Returns the comparison without it, if it has one. */
function withoutLeadingNot(node: Syntax): Syntax | undefined {
  if (node.type === 'UnaryExpression' && ['not', '!'].includes(node.operator)) return node.argument as Syntax;
  if (node.type !== 'BinaryExpression') return undefined;
  const left = withoutLeadingNot(node.left as Syntax);
  return left && { ...node, left };
}

function convertCall(node: jsep.CallExpression, operands: Expression[]): Expression {
  const callee = node.callee as Syntax;
  if (callee.type !== 'Identifier') throw new InputError('a bracket follows a value; write * between them');
  const spelling = matchName(callee.name, FUNCTION_NAMES);
  if (!spelling) throw new InputError(`unknown function "${callee.name}"; ${suggest(callee.name, FUNCTION_NAMES)}`);
  const name = SYNONYMS[spelling] ?? (spelling as Operation);
  if (VARIADIC.includes(name)) {
    if (operands.length < 2) throw new InputError(`${spelling} takes two or more arguments`);
    return operands.reduce((a, b) => operation(name, a, b));
  }
  const arity = BINARY.includes(name) ? 2 : 1;
  if (operands.length !== arity) throw new InputError(`${spelling} takes ${arity === 1 ? 'one argument' : 'two arguments'}`);
  return operation(name, ...operands);
}

function convert(node: Syntax, scope: Scope): Expression {
  const inner = (child: jsep.Expression): Expression => convert(child as Syntax, scope);
  switch (node.type) {
    case 'Literal':
      if (typeof node.value === 'number' || typeof node.value === 'boolean') return constant(Number(node.value));
      throw new InputError(`${node.raw} is not a number`);
    case 'Identifier':
      return scope(node.name);
    case 'UnaryExpression':
      if (node.operator === '+') return inner(node.argument);
      if (node.operator === '-') return operation('-', 0, inner(node.argument));
      if (node.operator === '~') throw new InputError('unknown operator "~"; write "not"');
      return operation('==', inner(node.argument), 0);
    case 'BinaryExpression': {
      const name = SYNONYMS[node.operator] ?? (node.operator as Operation);
      if (!Object.hasOwn(OPERATIONS, name)) throw new InputError(`unknown operator "${node.operator}"; conditions use == != && || and or not`);
      const left = node.left as Syntax;
      if (isComparison(node)) {
        const negated = withoutLeadingNot(node);
        if (negated) return operation('==', inner(negated), 0);
        // 0 < x < 1 means both comparisons.
        if (isComparison(left) && !['==', '!='].includes(name)) return operation('&&', inner(left), operation(name, inner(left.right), inner(node.right)));
      }
      return operation(name, inner(left), inner(node.right));
    }
    case 'ConditionalExpression':
      return operation('?', inner(node.test), inner(node.consequent), inner(node.alternate));
    case 'CallExpression':
      return convertCall(node, node.arguments.map(inner));
    default:
      throw new InputError('this is not one formula; write * between factors, and a point as the decimal mark');
  }
}

function checkSize(text: string): void {
  if (text.length > LIMITS.expressionCharacters) {
    throw new InputError(`the expression has ${text.length} characters, and the limit is ${LIMITS.expressionCharacters}; move parts of it into constants`);
  }
  let depth = 0;
  for (const character of text) {
    depth += Number('(['.includes(character)) - Number(')]'.includes(character));
    if (depth > LIMITS.expressionNesting) throw new InputError(`brackets nest deeper than the limit of ${LIMITS.expressionNesting}`);
  }
}

/** Parses text into the tree that the host evaluates and the shaders are written from. No text of it is ever run. */
export function parseExpression(text: string, scope: Scope): Expression {
  checkSize(text);
  const ascii = text.replace(/[^ -~]/g, (character) => TYPOGRAPHY[character] ?? character).replace(/\b(and|or|not)\b/gi, (word) => word.toLowerCase());
  let syntax: Syntax;
  try {
    syntax = jsep(ascii) as Syntax;
  } catch (error) {
    const hint = /\d[a-z]/i.test(ascii) ? '; write * between a number and a name, and no units' : '';
    throw new InputError(`cannot read "${text}": ${messageOf(error)}${hint}`);
  }
  const expression = convert(syntax, scope);
  if (sizeOf(expression) > LIMITS.expressionOperations) {
    throw new InputError(`with its constants written out, the expression has more than the limit of ${LIMITS.expressionOperations} operations`);
  }
  return expression;
}
