import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { resolve } from "node:path"
import ts from "typescript"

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

/** A field's description in its schema is also its doc comment, for editors and the API reference. */
const documented = (code) =>
  code.replace(/^( +)\w+: Schema\.described\([^"]*("(?:[^"\\]|\\.)*")/gm, (field, indent, text) =>
    field.replace(indent, () => `${indent}/** ${JSON.parse(text)}. */\n${indent}`)
  )

const emit = (project) => {
  const { errors, fileNames, options } = ts.getParsedCommandLineOfConfigFile(project, {}, ts.sys)
  const host = ts.createCompilerHost(options)
  host.readFile = (path) => (fileNames.includes(path) ? documented(ts.sys.readFile(path)) : ts.sys.readFile(path))
  const program = ts.createProgram(fileNames, options, host)
  const faults = [...errors, ...ts.getPreEmitDiagnostics(program), ...program.emit().diagnostics]
  if (faults.length > 0) throw new Error(ts.formatDiagnostics(faults, host))
}

/** Compiles the library with a tsconfig whose output goes to this folder. */
export const compile = (project, folder) => {
  rmSync(folder, { recursive: true, force: true })
  emit(resolve(project))
  for (const name of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".js"))) {
    writeFileSync(`${folder}/${name}`, markedPure(readFileSync(`${folder}/${name}`, "utf8")))
  }
}
