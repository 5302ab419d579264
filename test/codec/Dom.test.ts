import { DOMImplementation, DOMParser } from "@xmldom/xmldom"
import { Effect } from "effect"
import { Dom, Gpx } from "effect-gpx"
import { expect, it } from "vitest"
import { everything, failure, fixture, NS } from "../support/index.js"

const implementation = new DOMImplementation()

it("turns a document into a DOM and back", () => {
  const doc = Gpx.withName(everything(), "a\r\n<b>")
  const dom = Effect.runSync(Dom.toDocument(doc, implementation))
  expect(dom.getElementsByTagNameNS(NS, "trkpt")[1].getAttribute("lat")).toBe("45.001")
  expect(Effect.runSync(Dom.fromDocument(dom, { mode: "strict" }))).toEqual(doc)
})

it("reads a DOM that another parser made", () => {
  const dom = new DOMParser().parseFromString(fixture("everything-1.1.gpx").toString(), "text/xml")
  expect(Effect.runSync(Dom.fromDocument(dom))).toEqual(everything())
})

it("turns extensions into a DOM and back", () => {
  const { extensions } = everything().waypoints[0]
  const dom = Effect.runSync(Dom.extensionsToDocument(extensions, implementation))
  expect(dom.getElementsByTagNameNS("urn:example:vendor", "note")[0].textContent).toBe("Mind the deep cold water")
  expect(Effect.runSync(Dom.extensionsFromDocument(dom))).toEqual(extensions)
})

it("fails on a DOM that is empty or not GPX", () => {
  expect(failure(Dom.fromDocument(implementation.createDocument(null, "")))._tag).toBe("InvalidValue")
  expect(failure(Dom.fromDocument(implementation.createDocument(null, "kml")))._tag).toBe("NotGpx")
})

it("fails on an extension with a character that XML cannot hold", () => {
  const extensions = [{ namespace: "urn:a", prefix: "a", name: "note", content: "\0" }]
  expect(failure(Dom.extensionsToDocument(extensions, implementation)).message).toContain("XML cannot hold")
})
