import type { GpxEvent } from "../model/internal/events.js"

/** Follows events, to say where in the document the latest one is. */
export class Places {
  private tag: GpxEvent["_tag"] = "Document"
  private waypoint = 0
  private route = 0
  /** The number of the latest track, from 1. */
  track = 0
  private segment = 0
  private point = 0

  add({ _tag }: GpxEvent): void {
    this.tag = _tag
    if (_tag === "TrackPoint" || _tag === "RoutePoint") this.point++
    else if (_tag === "Waypoint") this.waypoint++
    else if (_tag === "Route") [this.route, this.point] = [this.route + 1, 0]
    else if (_tag === "Track") [this.track, this.segment] = [this.track + 1, 0]
    else if (_tag === "Segment") [this.segment, this.point] = [this.segment + 1, 0]
  }

  /** A copy that stays where this is now. */
  copy(): Places {
    return Object.assign(new Places(), this)
  }

  /** Like `track 1, segment 2, point 40`. */
  get location(): string {
    const { point, route, segment, tag, track } = this
    if (tag === "Waypoint") return `waypoint ${this.waypoint}`
    if (tag === "RoutePoint") return `route ${route}, point ${point}`
    if (tag === "TrackPoint") return `track ${track}, segment ${segment}, point ${point}`
    if (tag.startsWith("Route")) return `route ${route}`
    if (tag.startsWith("Track")) return `track ${track}`
    if (tag.startsWith("Segment")) return `track ${track}, segment ${segment}`
    return tag === "Metadata" ? "metadata" : "document"
  }
}
