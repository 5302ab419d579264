/** A home in GPX for the named values of other formats that it has no field for. */
import * as Option from "effect/Option"
import * as Extension from "../../model/Extension.js"
import type { Attribute } from "../../xml/tree.js"

const PROPERTY = { namespace: "urn:effect-gpx:properties", prefix: "imported", name: "property" }

/** Makes the extensions that hold values of this name, as JSON. They share one list of attributes. */
export const propertyNamed = (name: string): ((value: unknown) => Extension.Extension) => {
  const attributes: ReadonlyArray<Attribute> = [{ namespace: "", prefix: "", name: "name", value: name }]
  return (value) => ({ ...PROPERTY, attributes, content: JSON.stringify(value) })
}

export const isProperty: (element: Extension.Extension) => boolean = Extension.is(PROPERTY)

const parseJson = Option.liftThrowable((text: string): unknown => JSON.parse(text))

/** The values that are stored in a part. */
export const propertiesOf = ({ extensions = [] }: Extension.Holder): Record<string, unknown> =>
  Object.fromEntries(
    extensions
      .filter(isProperty)
      .flatMap((it) =>
        Option.toArray(Option.all([Extension.attribute(it, "name"), parseJson(Extension.textContent(it))]))
      )
  )
