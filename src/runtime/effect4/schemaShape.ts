/** Describes the encoded side of a caller's own schema in terms that both Effect versions share. */
import type * as Schema from "effect/Schema"
import * as AST from "effect/SchemaAST"
import type { SchemaShape } from "../schemaTypes.js"

const shapesOf = (ast: AST.AST | undefined): ReadonlyArray<SchemaShape> => {
  switch (ast?._tag) {
    case "Suspend":
      return shapesOf(ast.thunk())
    case "Union":
      return ast.types.flatMap(shapesOf)
    case "Literal":
      return [{ kind: "literal", value: ast.literal }]
    case "Enum":
      return ast.enums.map(([, value]) => ({ kind: "literal", value }))
    case "String":
    case "TemplateLiteral":
      return [{ kind: "string" }]
    case "Number":
      return [{ kind: "number" }]
    case "Boolean":
      return [{ kind: "boolean" }]
    case "Arrays":
      return [{ kind: "array", item: (i) => shapesOf(ast.elements[i] ?? ast.rest[0]) }]
    case "Objects": {
      const fields = ast.propertySignatures.map(({ name, type }) => ({
        name: String(name),
        isOptional: AST.isOptional(type),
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
export const encodedShapes = <A, I>(schema: Schema.Codec<A, I>): ReadonlyArray<SchemaShape> =>
  shapesOf(AST.toEncoded(schema.ast))
