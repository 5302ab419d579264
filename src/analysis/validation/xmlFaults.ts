/**
 * Finds what the schemas let pass and XML does not, such as a repeated attribute, by asking the writer's own printer.
 */
import * as Either from "#runtime/Either"
import type { Extension } from "../../model/Extension.js"
import { InvalidValue } from "../../model/GpxError.js"
import { attempt } from "../../model/internal/arguments.js"
import type { GpxEvent } from "../../model/internal/events.js"
import { Printer } from "../../xml/write/printer.js"

const extensionsOf = (event: GpxEvent): ReadonlyArray<Extension> | undefined => {
  if ("point" in event) return event.point.extensions
  if ("header" in event) return event.header.extensions
  if ("metadata" in event) return event.metadata.extensions
  return "extensions" in event ? event.extensions : undefined
}

/** Makes the check for the events of one document. Each must have passed its schema. */
export const xmlChecker = (): ((event: GpxEvent) => string | undefined) => {
  const printer = new Printer({
    indent: undefined,
    namespaceFor: (namespace) => namespace,
    onForbidden: () => {},
    invalid: (message) => {
      throw new InvalidValue({ message })
    }
  })
  const print = (event: GpxEvent): void => {
    const declarations = event._tag === "Document" ? (event.root.namespaces ?? []) : []
    for (const declaration of declarations) if (declaration.prefix !== "") printer.declare(declaration)
    for (const extension of extensionsOf(event) ?? []) printer.element(extension, -1)
  }
  return (event) => {
    printer.out.length = 0
    return Either.match(
      attempt(() => print(event)),
      { onLeft: ({ message }) => message, onRight: () => undefined }
    )
  }
}
