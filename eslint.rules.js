// The project's own lint rules. The usual plugin for import cycles passes over imports of types, which count here.
import { existsSync, readFileSync } from "node:fs"
import { dirname, relative, resolve } from "node:path"
import ts from "typescript"

const fileOf = (specifier, from) => {
  if (specifier.startsWith("#runtime/"))
    return resolve(import.meta.dirname, `src/runtime/effect3/${specifier.slice(9)}.ts`)
  return specifier.startsWith(".") ? resolve(dirname(from), specifier.replace(/\.js$/, ".ts")) : undefined
}

const importsByFile = new Map()

const importsOf = (file) => {
  if (!importsByFile.has(file)) {
    const { importedFiles } = ts.preProcessFile(existsSync(file) ? readFileSync(file, "utf8") : "")
    importsByFile.set(
      file,
      importedFiles.flatMap(({ fileName }) => fileOf(fileName, file) ?? [])
    )
  }
  return importsByFile.get(file)
}

/** The chain of imports from one file to another, if there is one. */
const chainTo = (goal, file, seen = new Set()) => {
  if (file === goal) return [file]
  if (seen.has(file)) return undefined
  seen.add(file)
  for (const next of importsOf(file)) {
    const chain = chainTo(goal, next, seen)
    if (chain) return [file, ...chain]
  }
}

const noCycle = {
  create: (context) => ({
    "ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration[source]": ({ source }) => {
      const file = fileOf(source.value ?? "", context.filename)
      const chain = file && chainTo(context.filename, file)
      const message = `This import is in a cycle: ${chain?.map((it) => relative(context.cwd, it)).join(" → ")}`
      if (chain) context.report({ node: source, message })
    }
  })
}

const explainedCast = {
  create: (context) => ({
    'TSAsExpression:not([typeAnnotation.typeName.name="const"]), TSTypeAssertion': (node) => {
      const isExplained = context.sourceCode
        .getAllComments()
        .some(({ loc }) => loc.end.line === node.loc.start.line - 1)
      if (!isExplained) context.report({ node, message: "Say in a comment on the line above why this cast is safe." })
    }
  })
}

export default { rules: { "no-cycle": noCycle, "explained-cast": explainedCast } }
