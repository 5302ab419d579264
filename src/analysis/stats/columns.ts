/** Points packed into typed arrays. */
import type { LatLon } from "../../model/Coordinate.js"
import { Column } from "../column.js"
import type { Readings, Sensor } from "../Sensors.js"
import type { Run, StepFold } from "../walk/analysis.js"
import type { WalkStep } from "../walk/step.js"
import { Grades } from "./grades.js"

/** Arrays with one value for each track point, and `NaN` where a point has none. */
export interface Columns<S extends Sensor = never> {
  readonly length: number
  readonly lat: Float64Array
  readonly lon: Float64Array
  readonly ele: Float64Array
  /** Milliseconds since 1970. */
  readonly time: Float64Array
  /** An array for each sensor that was asked for. */
  readonly sensors: { readonly [K in S]?: Float64Array }
  /** The index at which each segment starts, and then `length`. */
  readonly segmentOffsets: Uint32Array
}

/** Columns for a chart beside a map: they also have the metres from the start, the grade and the metres a second. */
export interface Profile<S extends Sensor = never> extends Columns<S> {
  readonly distance: Float64Array
  readonly grade: Float64Array
  readonly speed: Float64Array
}

/** Which sensors to pack. By default, none. */
export interface Options<S extends Sensor> {
  readonly sensors?: ReadonlyArray<S> | undefined
}

export class Packing<S extends Sensor> {
  readonly hasSensors: boolean
  private readonly columns: Readonly<Record<"lat" | "lon" | "ele" | "time", Column>>
  private readonly sensors: ReadonlyArray<readonly [S, Column]>
  private readonly offsets: Array<number> = []

  constructor({ sensors = [] }: Options<S> = {}, capacity?: number) {
    const column = (): Column => new Column(capacity)
    this.columns = { lat: column(), lon: column(), ele: column(), time: column() }
    this.sensors = sensors.map((sensor) => [sensor, column()])
    this.hasSensors = sensors.length > 0
  }

  add(position: LatLon, segment: number, elevation?: number, millis?: number, readings?: Readings): void {
    const { ele, lat, lon, time } = this.columns
    while (this.offsets.length <= segment) this.offsets.push(lat.length)
    lat.push(position.lat)
    lon.push(position.lon)
    ele.push(elevation)
    time.push(millis)
    for (const [sensor, column] of this.sensors) column.push(readings?.[sensor])
  }

  result(segments: number): Columns<S> {
    const { ele, lat, lon, time } = this.columns
    const sensors: { [K in S]?: Float64Array } = {}
    for (const [sensor, column] of this.sensors) sensors[sensor] = column.result()
    const segmentOffsets = Uint32Array.from({ length: segments + 1 }, (_, i) => this.offsets[i] ?? lat.length)
    const { length } = lat
    return {
      length,
      lat: lat.result(),
      lon: lon.result(),
      ele: ele.result(),
      time: time.result(),
      sensors,
      segmentOffsets
    }
  }
}

export class ProfileColumns<S extends Sensor> implements StepFold<Profile<S>> {
  private readonly packing: Packing<S>
  private readonly grades: Grades
  private readonly speed = new Column()

  constructor(
    private readonly run: Run,
    options?: Options<S>
  ) {
    this.packing = new Packing(options)
    this.grades = new Grades(run.options)
  }

  add(step: WalkStep): void {
    const { packing } = this
    packing.add(step.point, step.segment, step.elevation, step.time, packing.hasSensors ? step.readings : undefined)
    this.grades.add(step)
    this.speed.push(step.leg?.speed)
  }

  result(): Profile<S> {
    const { kind, walks } = this.run
    return { ...this.packing.result(walks[kind].lines), ...this.grades.result(), speed: this.speed.result() }
  }
}
