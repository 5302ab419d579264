// The map, on Leaflet. It fetches nothing until its tiles are turned on.
import * as L from "leaflet"
import { make } from "./dom.js"
import type { Place, Profile, View } from "./messages.js"

/** The address of the tiles, which the build fills in. */
declare const TILES: string

const CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors'

/** The pixels within which the pointer is on the line. */
const REACH = 24

/** The position of a point. A ride across the antimeridian goes on past 180°, and not round the world. */
const placeOf = ({ lat, lon }: Profile, index: number): L.LatLngTuple => {
  const [start = 0, east = 0] = [lon[0], lon[index]]
  return [lat[index] ?? 0, east + 360 * Math.round((start - east) / 360)]
}

/** The segments of a profile, or their parts between two indexes. */
const linesOf = (profile: Profile, first = 0, last = Infinity): Array<Array<L.LatLngTuple>> =>
  Array.from(profile.segmentOffsets.slice(1), (end, i) => {
    const start = Math.max(first, profile.segmentOffsets[i] ?? 0)
    return Array.from({ length: Math.min(end, last + 1) - start }, (_, k) => placeOf(profile, start + k))
  }).filter((line) => line.length > 0)

export const makeMap = (
  element: HTMLElement,
  onHover: (index: number | undefined) => void,
  onPick: (place: Place) => void
) => {
  const map = L.map(element, { preferCanvas: true, center: [0, 0], zoom: 1, maxZoom: 19 })
  const tiles = L.tileLayer(TILES, { attribution: CREDIT, maxZoom: 19 })
  const drawn = L.featureGroup().addTo(map)
  const chosen = L.polyline([], { color: "#1d4ed8", weight: 6, interactive: false }).addTo(map)
  // The mark is no part of the canvas, so that moving it does not draw the line again.
  const mark = L.marker([0, 0], {
    icon: L.divIcon({ className: "mark", iconSize: [16, 16] }),
    interactive: false,
    keyboard: false
  })
  L.control.scale().addTo(map)
  let profile: Profile | undefined

  map.on("mousemove", ({ containerPoint, latlng }) => {
    if (profile === undefined) return
    const stretch = Math.cos((latlng.lat * Math.PI) / 180)
    let [nearest, least] = [0, Infinity]
    for (let i = 0; i < profile.length; i++) {
      const [lat, lon] = placeOf(profile, i)
      const gap = (lat - latlng.lat) ** 2 + (stretch * (lon - latlng.lng)) ** 2
      if (gap < least) [nearest, least] = [i, gap]
    }
    const isNear = map.latLngToContainerPoint(placeOf(profile, nearest)).distanceTo(containerPoint) < REACH
    onHover(isNear && profile.length > 0 ? nearest : undefined)
  })
  const pick = (at: L.LatLng): void => onPick({ lat: at.lat, lon: at.wrap().lng })
  map.on("click", ({ latlng }) => pick(latlng))
  map.on(
    "keypress",
    ({ originalEvent: { key, target } }) => key === "Enter" && target === element && pick(map.getCenter())
  )

  const fit = (bounds: L.LatLngBounds): void => {
    map.invalidateSize()
    if (bounds.isValid()) map.fitBounds(bounds, { padding: [24, 24], maxZoom: 17, animate: false })
    else map.fitWorld()
  }

  return {
    show: (view: View, isNew: boolean): void => {
      profile = view.profile
      drawn.clearLayers()
      if (view.plan)
        L.polyline(linesOf(view.plan), { color: "#5a6672", dashArray: "6 6", interactive: false }).addTo(drawn)
      L.polyline(linesOf(profile), { color: "#c23c18", interactive: false }).addTo(drawn)
      const dot = (at: L.LatLngTuple, fillColor: string, name: string) =>
        // Leaflet takes a string for HTML, so a name is given as an element.
        L.circleMarker(at, { radius: 7, color: "#fff", weight: 2, fillColor, fillOpacity: 1 })
          .bindPopup(() => make("span", name))
          .addTo(drawn)
      for (const { lat, lon, name } of view.waypoints) dot([lat, lon], "#8e44ad", name)
      if (profile.length > 0) dot(placeOf(profile, profile.length - 1), "#1f2933", "End")
      if (profile.length > 0) dot(placeOf(profile, 0), "#0f8a5f", "Start")
      if (isNew) fit(drawn.getBounds())
    },
    mark: (index: number | undefined): void =>
      void (profile === undefined || index === undefined
        ? mark.remove()
        : mark.setLatLng(placeOf(profile, index)).addTo(map)),
    choose: (indexes: readonly [number, number] | undefined, zooms: boolean): void => {
      chosen.setLatLngs(profile && indexes ? linesOf(profile, ...indexes) : []).bringToFront()
      if (zooms) fit(chosen.getBounds())
    },
    showTiles: (areOn: boolean): void => void (areOn ? tiles.addTo(map) : tiles.remove())
  }
}
