// A typed use of every name that the built package exports, from its declarations.
import { readFileSync } from "node:fs"
import { resolve } from "node:path"
import ts from "typescript"

const { exports } = JSON.parse(readFileSync("package.json", "utf8"))
const paths = Object.keys(exports)
  .filter((path) => /^\.\/[\w-]+$/.test(path))
  .map((path) => path.slice(2))

/** Each subpath, with the values that it exports. */
export const names = await Promise.all(
  paths.map(async (path) => [path, Object.keys(await import(`effect-gpx/${path}`))])
)

const aliasOf = (path) => (/^[A-Z]/.test(path) ? path : `${path.replace(/-.*/, "")}Entry`)
const imports = paths.map((path) => `import * as ${aliasOf(path)} from "effect-gpx/${path}"`)
const values = new Set(names.flatMap(([path, all]) => all.map((name) => `${aliasOf(path)}.${name}`)))
const probe = resolve("probe.mts")
const options = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022 }
const host = ts.createCompilerHost(options)
host.readFile = (path) => (path === probe ? imports.join("\n") : ts.sys.readFile(path))
const program = ts.createProgram([probe], options, host)
const checker = program.getTypeChecker()
const file = program.getSourceFile(probe)
const { InTypeAlias, NoTruncation, UseFullyQualifiedType } = ts.TypeFormatFlags
const targetOf = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)
const exportsOf = (node) => checker.getExportsOfModule(checker.getSymbolAtLocation(node))
const modules = file.statements.map((it, i) => [aliasOf(paths[i]), exportsOf(it.moduleSpecifier)])
const publicNames = new Map(modules.flatMap(([m, all]) => all.map((it) => [targetOf(it), `${m}.${it.name}`])))

/** Types that signatures use and no module exports are written out, each under a name of its own. */
const hidden = new Map()
const nameOf = (path, name) => {
  const foreign = (it) => `import("${it.replace(/^.*node_modules\/|\/dist\/dts|\.(js|d\.ts)$/g, "")}").${name}`
  if (path.includes("node_modules") || !/^[./]/.test(path)) return foreign(path)
  const source = program.getSourceFile(`${resolve(path.replace(/\.js$/, ""))}.d.ts`)
  const symbol = targetOf(exportsOf(source).find((it) => it.name === name))
  const { fileName } = symbol.declarations[0].getSourceFile()
  if (fileName.includes("node_modules")) return foreign(fileName)
  if (!publicNames.has(symbol) && !hidden.has(symbol)) hidden.set(symbol, `${name}${hidden.size}`)
  return publicNames.get(symbol) ?? hidden.get(symbol)
}
const print = (type, flags = 0) =>
  checker
    .typeToString(type, file, NoTruncation | UseFullyQualifiedType | flags)
    .replace(/import\("([^"]+)"(?:, \{[^)]*\})?\)\.(\w+)/g, (_, path, name) => nameOf(path, name))

const result = (text) => (/^[(<]/.test(text) ? `(${text})` : text)
const isOptional = (symbol) => checker.isOptionalParameter(symbol.valueDeclaration)
const generics = (parameters = []) => {
  const each = parameters.map((it) => {
    const [bound, usual] = [it.getConstraint(), it.getDefault()]
    return `${it.symbol.name}${bound ? ` extends ${print(bound)}` : ""}${usual ? ` = ${print(usual)}` : ""}`
  })
  return each.length === 0 ? "" : `<${each.join(", ")},>`
}
const bodyOf = (symbol) => {
  const type = checker.getDeclaredTypeOfSymbol(symbol)
  if (symbol.flags & ts.SymbolFlags.TypeAlias) return print(type, InTypeAlias)
  const calls = type.getCallSignatures().map((it) => {
    const parameters = it.parameters.map(
      (p, i) => `a${i}${isOptional(p) ? "?" : ""}: ${print(checker.getTypeOfSymbol(p))}`
    )
    return `${generics(it.typeParameters)}(${parameters.join(", ")}): ${print(it.getReturnType())}`
  })
  const fields = type.getProperties().map((it) => {
    const mark = it.flags & ts.SymbolFlags.Optional ? "?" : ""
    return `readonly ${JSON.stringify(it.name)}${mark}: ${print(checker.getTypeOfSymbol(it))}`
  })
  return `{ ${[...calls, ...fields].join("; ")} }`
}
const parametersOf = (symbol) =>
  symbol.declarations.find((it) => it.typeParameters)?.typeParameters.map((it) => checker.getTypeAtLocation(it))

const callsOf = (name, signature) => {
  const all = signature.parameters.map((it, i) => {
    const dots = it.valueDeclaration.dotDotDotToken ? "..." : ""
    return { passed: `${dots}a${i}`, type: print(checker.getTypeOfSymbol(it)), isOptional: isOptional(it) }
  })
  return [...new Set([all.length, all.filter((it) => !it.isOptional).length])].map((count) => {
    const given = all.slice(0, count)
    const head = `${generics(signature.typeParameters)}(${given.map((it) => `${it.passed}: ${it.type}`).join(", ")})`
    return `use(${head}: ${result(print(signature.getReturnType()))} => ${name}(${given.map((it) => it.passed).join(", ")}))`
  })
}
const usesOf = (name, symbol) => {
  const { Class, Type } = ts.SymbolFlags
  if (symbol.flags & Class) {
    return checker
      .getTypeOfSymbol(symbol)
      .getConstructSignatures()
      .flatMap((it) => callsOf(`new ${name}`, it))
  }
  const parameters = parametersOf(symbol)
  const given = parameters ? `<${parameters.map((it) => it.symbol.name).join(", ")}>` : ""
  const ofType = () =>
    parameters
      ? `use(${generics(parameters)}(it: ${name}${given}): ${result(bodyOf(symbol))} => it)`
      : name === "Issue.Code" // Later releases may add codes.
        ? `use((it: ${bodyOf(symbol)}): ${name} => it)`
        : `use((): Same<${name}, ${bodyOf(symbol)}> => true)`
  const type = values.has(name) ? checker.getTypeOfSymbol(symbol) : undefined
  const calls = type?.getCallSignatures().flatMap((it) => callsOf(name, it)) ?? []
  return [
    ...(symbol.flags & Type ? [ofType()] : []),
    ...(type && calls.length === 0 ? [`use((): ${result(print(type))} => ${name})`] : calls)
  ]
}

const uses = modules.flatMap(([module, all]) => all.flatMap((it) => usesOf(`${module}.${it.name}`, targetOf(it))))
const types = []
// The compiler prints a module's private types by their bare names.
for (const source of program.getSourceFiles().filter((it) => it.fileName.startsWith(resolve("dist")))) {
  for (const node of source.statements) {
    const isPrivate = (ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node)) && !node.modifiers
    if (isPrivate && uses.some((it) => new RegExp(`[ <]${node.name.text}\\b(?!\\.)`).test(it))) {
      hidden.set(node.symbol, node.name.text)
    }
  }
}
for (const [symbol, name] of hidden) types.push(`type ${name}${generics(parametersOf(symbol))} = ${bodyOf(symbol)}`)

/** The lines of a program that compiles only while all those uses do. */
export const lines = [
  ...imports,
  "declare const use: (code: unknown) => void",
  "type Same<Now, Released> = [Now, Released, keyof Released] extends [Released, Now, keyof Now] ? true : false",
  ...types,
  ...uses
]
