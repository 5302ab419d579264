/** Gathers the sensor readings of a point, and makes Garmin's extensions of them all at once. */
import type { Extension } from "../../model/Extension.js"
import {
  powerElement,
  type Sensor,
  SENSORS,
  TRACK_POINT_TAGS,
  trackPointElement
} from "../../model/internal/readings.js"
import { printDecimal } from "../../text/numbers.js"

/** So many values of a sensor are remembered. A recording has a few hundred heart rates among all its points. */
const MAX_SHARED = 2048

/** One sensor: its reading in the present point, and the elements that earlier points have had. */
interface Slot {
  readonly sensor: Sensor
  value: number
  readonly shared: Map<number, Extension>
}

/** In the order of Garmin's schema. Power has an element of its own. */
const ORDER = [...Object.keys(TRACK_POINT_TAGS), "power"]

const elementOf = ({ sensor, shared, value }: Slot): Extension => {
  let element = shared.get(value)
  if (element === undefined) {
    const text = printDecimal(value)
    element = sensor === "power" ? powerElement(text) : trackPointElement(TRACK_POINT_TAGS[sensor], text)
    if (shared.size < MAX_SHARED) shared.set(value, element)
  }
  return element
}

export class ReadingElements {
  private readonly slots: ReadonlyArray<Slot> = SENSORS.toSorted((a, b) => ORDER.indexOf(a) - ORDER.indexOf(b)).map(
    (sensor) => ({ sensor, value: NaN, shared: new Map() })
  )
  private count = 0

  /** Makes the function that gives a point this reading, and tells whether it has it. It has not if it had another. */
  setter(sensor: Sensor): (value: number) => boolean {
    const slot = this.slots[ORDER.indexOf(sensor)]
    return (value) => {
      if (slot !== undefined && Number.isNaN(slot.value)) {
        slot.value = value
        this.count++
      }
      return slot?.value === value
    }
  }

  /** Adds the readings to a point's extensions, and tells how many elements that makes in GPX. */
  moveTo(extensions: Array<Extension>): number {
    const { count } = this
    if (count === 0) return 0
    const wrapped: Array<Extension> = []
    let power: Extension | undefined
    for (const slot of this.slots) {
      if (Number.isNaN(slot.value)) continue
      if (slot.sensor === "power") power = elementOf(slot)
      else wrapped.push(elementOf(slot))
      slot.value = NaN
    }
    // The copy has no room to spare, which every point would keep.
    if (wrapped.length > 0) extensions.push(trackPointElement("TrackPointExtension", wrapped.slice()))
    if (power !== undefined) extensions.push(power)
    this.count = 0
    return count + 2
  }
}
