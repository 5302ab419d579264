// The map, on Leaflet. It fetches nothing until its tiles are turned on.
import { Array as Arr } from "effect"
import * as L from "leaflet"
import type { Position, Range, View } from "../messages.js"
import { make } from "./dom.js"
import { type Line, lineOf, unwrapped } from "./line.js"
import { say } from "./notices.js"

/** The address of the tiles, which the build fills in. */
declare const TILES: string

const CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors'

/** The pixels within which the pointer is on the line. */
const REACH = 24

export interface RideMap {
  readonly show: (view: View) => void
  /** Fills the map with a part or a place, or else with everything. */
  readonly zoom: (target?: Range | Position) => void
  readonly choose: (target: Range | Position | undefined) => void
  readonly mark: (along: number | undefined) => void
  readonly showTiles: (areOn: boolean) => void
}

export const makeMap = (
  element: HTMLElement,
  onHover: (along: number | undefined) => void,
  onPick: (position: Position) => void
): RideMap => {
  const map = L.map(element, {
    preferCanvas: true,
    center: [0, 0],
    zoom: 1,
    maxZoom: 19,
    zoomSnap: 0.25,
    fadeAnimation: false
  })
  const tiles = L.tileLayer(TILES, { attribution: CREDIT, maxZoom: 19 })
  const chosen = L.polyline([], { color: "#1d4ed8", weight: 6, interactive: false }).addTo(map)
  const [drawn, labels] = [L.featureGroup().addTo(map), L.layerGroup().addTo(map)]
  // These are no part of the canvas, so that moving one does not draw the line again.
  const pin = (className: string, size: number) =>
    L.marker([0, 0], { icon: L.divIcon({ className, iconSize: [size, size] }), interactive: false, keyboard: false })
  const [mark, ring] = [pin("mark", 16), pin("ring", 26)]
  L.control.scale().addTo(map)
  let line: Line | undefined
  let origin = 0
  let names: Array<readonly [name: string, at: L.LatLngTuple]> = []
  const placeOf = ({ lat, lon }: Position): L.LatLngTuple => [lat, unwrapped(lon, origin)]

  /** Writes the names that are in view and have room. Zooming in, or pointing at a dot, shows the others. */
  const label = (): void => {
    labels.clearLayers()
    const [bounds, taken] = [map.getBounds(), new Array<L.Bounds>()]
    for (const [name, at] of names.filter(([, at]) => bounds.contains(at))) {
      const { x, y } = map.latLngToContainerPoint(at)
      const width = Math.min(180, 20 + 7 * name.length)
      const side = x + width > map.getSize().x ? -1 : 1
      const box = L.bounds([x, y - 9], [x + side * width, y + 9])
      if (taken.some((it) => it.intersects(box))) continue
      taken.push(box)
      const options = { permanent: true, className: "name", offset: L.point(4 * side, 0) }
      // Leaflet takes a string for HTML, so a name is given as an element.
      L.tooltip(at, { ...options, direction: side > 0 ? "right" : "left", content: make("span", name) }).addTo(labels)
    }
  }
  map.on("moveend", label)

  map.on("mousemove", ({ containerPoint, latlng }) => {
    const along = line?.nearest(latlng)
    const nearest = line && along !== undefined && map.latLngToContainerPoint(line.at(along))
    onHover(nearest && nearest.distanceTo(containerPoint) < REACH ? along : undefined)
  })
  map.on("mouseout", () => onHover(undefined))
  const pick = (at: L.LatLng): void => onPick({ lat: at.lat, lon: at.wrap().lng })
  map.on("click", ({ latlng }) => pick(latlng))
  map.on(
    "keypress",
    ({ originalEvent: { key, target } }) => key === "Enter" && target === element && pick(map.getCenter())
  )

  // A dot has a tooltip and no popup, since a popup would keep a click from reaching the map.
  const dot = (name: string, at: L.LatLngTuple, fillColor: string, radius: number): void =>
    void L.circleMarker(at, { radius, color: "#fff", weight: 2, fillColor, fillOpacity: 1 })
      .bindTooltip(() => make("span", name), { direction: "top" })
      .addTo(drawn)

  return {
    show: ({ isIndoors, lists, plan, profile }) => {
      const places = lists.flatMap(([, rows]) => rows.flatMap(({ name, position: at }) => (at ? { name, at } : [])))
      const hasLine = profile.length > 0 && !isIndoors
      origin = (hasLine ? profile.lon[0] : places[0]?.at.lon) ?? 0
      line = hasLine ? lineOf(profile, origin) : undefined
      // A way out and back has two cues at one corner, and they share a dot.
      const spots = Object.values(Arr.groupBy(places, ({ at }) => `${at.lat},${at.lon}`))
      names = spots.map((here) => [Arr.dedupe(here.map((it) => it.name)).join(" / "), placeOf(here[0].at)])
      drawn.clearLayers()
      const draw = (it: Line | undefined, style: L.PathOptions) =>
        it &&
        L.polyline(it.parts(), { ...style, interactive: false })
          .addTo(drawn)
          .bringToBack()
      draw(line, { color: "#c23c18" })
      draw(plan && lineOf(plan, origin), { color: "#5a6672", dashArray: "6 6" })
      // Each dot is smaller than those before it, so that all of them show where they share a place.
      if (line) dot("End", line.at(Infinity), "#1f2933", 12)
      if (line) dot("Start", line.at(0), "#0f8a5f", 9)
      for (const [name, at] of names) dot(name, at, "#8e44ad", 5)
      label()
    },
    zoom: (target) => {
      const points = target && ("lat" in target ? [placeOf(target)] : line?.parts(target).flat())
      const bounds = points ? L.latLngBounds(points) : drawn.getBounds()
      map.invalidateSize()
      if (!bounds.isValid()) return
      map.fitBounds(bounds, { paddingTopLeft: [30, 50], paddingBottomRight: [30, 24], maxZoom: 17, animate: false })
    },
    choose: (target) => {
      chosen.setLatLngs(line && target && "from" in target ? line.parts(target) : [])
      if (target && "lat" in target) ring.setLatLng(placeOf(target)).addTo(map)
      else ring.remove()
    },
    mark: (along) => void (line && along !== undefined ? mark.setLatLng(line.at(along)).addTo(map) : mark.remove()),
    showTiles: (areOn) => {
      if (!areOn) return void tiles.remove()
      tiles.off("tileerror").once("tileerror", () => {
        say(
          ["The map's tiles could not be loaded. Check your connection. Everything else works without them."],
          "error"
        )
      })
      tiles.addTo(map)
    }
  }
}
