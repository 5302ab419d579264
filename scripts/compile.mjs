import { execFileSync } from "node:child_process"
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"
import ts from "typescript"

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc")

/** Whether working out this expression runs any code, as far as a bundler can tell. */
const runsCode = (node) =>
  !ts.isFunctionLike(node) &&
  (ts.isCallOrNewExpression(node) ||
    ts.isSpreadElement(node) ||
    ts.isSpreadAssignment(node) ||
    ts.forEachChild(node, runsCode) === true)

/** Making a module's constants and classes has no side effect. Saying so lets bundlers drop the ones that go unused. */
const markedPure = (code) => {
  const file = ts.createSourceFile("module.js", code, ts.ScriptTarget.Latest)
  const pure = (text) => `/* @__PURE__ */ (() => (${text}))()`
  const edits = file.statements.flatMap((statement) => {
    if (ts.isVariableStatement(statement)) {
      const values = statement.declarationList.declarations.flatMap(({ initializer }) => initializer ?? [])
      return values.filter(runsCode).map((value) => [value, pure(value.getText(file))])
    }
    if (!ts.isClassDeclaration(statement) || !statement.heritageClauses?.some(runsCode)) return []
    const [, exported = "", body] = /^(export )?([^]*)$/.exec(statement.getText(file))
    return [[statement, `${exported}const ${statement.name.text} = ${pure(body)};`]]
  })
  return edits.reduceRight(
    (text, [node, made]) => text.slice(0, node.getStart(file)) + made + text.slice(node.end),
    code
  )
}

/** Compiles the library with a tsconfig whose output goes to this folder. */
export const compile = (project, folder) => {
  rmSync(folder, { recursive: true, force: true })
  execFileSync(process.execPath, [tsc, "-p", project], { stdio: "inherit" })
  for (const name of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".js"))) {
    writeFileSync(`${folder}/${name}`, markedPure(readFileSync(`${folder}/${name}`, "utf8")))
  }
}
