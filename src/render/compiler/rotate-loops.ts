import type * as AssemblyScript from "assemblyscript";

type Statement = AssemblyScript.Statement;

/** The fields in which a node of the syntax tree holds statements. */
const NESTING = ["statements", "members", "cases", "body", "ifTrue", "ifFalse"];

/**
 * Rewrites every `for (start; test; step) body` below a node as `start; if (test) do body while (step, test)`.
 * V8 hoists only out of code that every trip through a loop runs, which the body of a `for` is not: it would build
 * each vector constant and redo each invariant sum for every four pixels, at up to twice the cost.
 */
export function rotateLoops(compiler: typeof AssemblyScript, node: AssemblyScript.Node): Statement {
  const fields = node as unknown as Record<string, Statement | Statement[] | null | undefined>;
  for (const key of NESTING) {
    const nested = fields[key];
    if (Array.isArray(nested)) fields[key] = nested.map((child) => rotateLoops(compiler, child));
    else if (nested) fields[key] = rotateLoops(compiler, nested);
  }
  const { ForStatement, Node } = compiler;
  if (!(node instanceof ForStatement) || !node.condition) return node;
  const { initializer, condition, incrementor, body, range } = node;
  const again = incrementor ? Node.createCommaExpression([incrementor, condition], range) : condition;
  const loop = Node.createDoStatement(Node.createBlockStatement([body], range), again, range);
  const guarded = Node.createIfStatement(condition, loop, null, range);
  return Node.createBlockStatement(initializer ? [initializer, guarded] : [guarded], range);
}
