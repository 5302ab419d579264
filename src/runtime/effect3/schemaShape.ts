/** Describes the encoded side of a caller's own schema in terms that both Effect versions share. */
import type * as Schema from "effect/Schema"
import * as AST from "effect/SchemaAST"
import type { SchemaShape } from "../schemaTypes.js"

const shapesOf = (ast: AST.AST): ReadonlyArray<SchemaShape> => {
  switch (ast._tag) {
    case "Suspend":
      return shapesOf(ast.f())
    case "Union":
      return ast.types.flatMap(shapesOf)
    case "Literal":
      return [{ kind: "literal", value: ast.literal }]
    case "Enums":
      return ast.enums.map(([, value]) => ({ kind: "literal", value }))
    case "StringKeyword":
    case "TemplateLiteral":
      return [{ kind: "string" }]
    case "NumberKeyword":
      return [{ kind: "number" }]
    case "BooleanKeyword":
      return [{ kind: "boolean" }]
    case "TupleType":
      return [{ kind: "array", item: (i) => shapesOf((ast.elements[i] ?? ast.rest[0])?.type ?? AST.neverKeyword) }]
    case "TypeLiteral": {
      const fields = ast.propertySignatures.map(({ isOptional, name, type }) => ({
        name: String(name),
        isOptional,
        shapes: () => shapesOf(type)
      }))
      const [rest] = ast.indexSignatures
      return [{ kind: "struct", fields, rest: rest && (() => shapesOf(rest.type)) }]
    }
    default:
      return []
  }
}

/** The forms that an encoded value may have. A union has several. */
export const encodedShapes = <A, I>(schema: Schema.Schema<A, I>): ReadonlyArray<SchemaShape> =>
  shapesOf(AST.encodedAST(schema.ast))
