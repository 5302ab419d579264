/**
 * SRTM's `.hgt` tiles. Each covers one degree square and is named for its south-west corner. It holds rows of big-endian
 * metres from north to south, and shares its edges with its neighbours.
 */
import type { LatLon } from "../../model/Coordinate.js"
import { IoError } from "../../model/GpxError.js"
import { ByteList } from "../../text/bytes.js"
import { Gunzip } from "../../text/gunzip.js"
import { entriesOf } from "../../text/zip.js"

/** The cells on a side, at 1 and at 3 arc seconds. */
const SIDES = [3601, 1201]

/** The bytes of the largest tile, with room for what a zip adds. */
export const MAX_TILE_BYTES: number = 2 * 3601 ** 2 + 2 ** 20

/**
 * Whether a cell holds no height. The format's own mark is -32,768, but resampling smears that into values near it,
 * and some programs write -9,999. No ground lies below the deepest trench or above the highest summit.
 */
const isVoid = (metres: number): boolean => metres < -11_000 || metres > 8900 || metres === -9999

/** A file of heights, and not what macOS puts beside one. */
const HGT = /(^|\/)[^./][^/]*\.hgt$/i

/** The tile in the name of a file, such as `N43E007.SRTMGL1.hgt.zip` or `NASADEM_HGT_n43e007.zip`. */
export const tileNamedBy = (path: string): string | undefined =>
  /(?<![a-z])([NS]\d\d[EW]\d{3})(?!\d)[^/\\]*$/i.exec(path)?.[1]?.toUpperCase()

/** A cell that weighs less is only a rounding of the position, and may be a void. */
const LEAST_WEIGHT = 1e-3

const nameOf = (south: number, west: number): string =>
  `${south < 0 ? "S" : "N"}${String(Math.abs(south)).padStart(2, "0")}${west < 0 ? "W" : "E"}${String(Math.abs(west)).padStart(3, "0")}`

/** A tile that has a position, and the shares of its height and width that lie north and west of that. */
export interface Spot {
  readonly tile: string
  readonly down: number
  readonly across: number
}

/** The one tile of a position, or on an edge all that share it. */
export const spotsOf = ({ lat, lon }: LatLon): Array<Spot> => {
  const cornersOf = (degrees: number): Array<number> =>
    Number.isInteger(degrees) ? [degrees, degrees - 1] : [Math.floor(degrees)]
  return cornersOf(lat)
    .filter((south) => south >= -90 && south < 90)
    .flatMap((south) =>
      cornersOf(lon).map((west) => ({
        tile: nameOf(south, ((west + 540) % 360) - 180),
        down: south + 1 - lat,
        across: lon - west
      }))
    )
}

export class Tile {
  private readonly side: number
  private readonly cells: DataView

  /** It throws `IoError` unless these are the bytes of the tile of this name: plain, gzipped or in a zip. */
  constructor(packed: Uint8Array, name: string, source: string) {
    const refuse = (problem: string): never => {
      throw new IoError({ message: `Cannot read ${source}: ${problem}`, reason: "InvalidData", file: source })
    }
    const isZip = packed[0] === 0x50 && packed[1] === 0x4b
    const files = (isZip ? (entriesOf(packed, () => {}) ?? refuse("the zip is damaged or cut short")) : []).filter(
      (it) => HGT.test(it.name)
    )
    const inZip =
      files.find((it) => tileNamedBy(it.name) === name) ?? files.find((it) => tileNamedBy(it.name) === undefined)
    const gunzip = new Gunzip({ broken: refuse, repaired: () => {} })
    const bytes = new ByteList()
    const take = (pieces: Iterable<Uint8Array>): void => {
      for (const piece of pieces) {
        bytes.add(piece)
        if (bytes.length > MAX_TILE_BYTES) refuse("it is too large for a tile")
      }
    }
    for (const chunk of isZip ? (inZip?.gzip() ?? refuse(`the zip has no ${name}.hgt`)) : [packed])
      take(gunzip.write(chunk))
    take(gunzip.end())
    const { all } = bytes
    this.side = SIDES.find((side) => all.length === 2 * side ** 2) ?? refuse("it is no SRTM tile of 1 or 3 arc seconds")
    this.cells = new DataView(all.buffer, all.byteOffset, all.length)
  }

  get bytes(): Uint8Array {
    return new Uint8Array(this.cells.buffer, this.cells.byteOffset, this.cells.byteLength)
  }

  /** The metres between the four cells around a spot, or `undefined` beside a void. */
  elevationAt({ across, down }: Spot): number | undefined {
    const [y, x] = [down * (this.side - 1), across * (this.side - 1)]
    let [sum, weights] = [0, 0]
    for (const row of [Math.floor(y), Math.floor(y) + 1]) {
      for (const column of [Math.floor(x), Math.floor(x) + 1]) {
        const weight = (1 - Math.abs(y - row)) * (1 - Math.abs(x - column))
        if (weight < LEAST_WEIGHT) continue
        const metres = this.cells.getInt16(2 * (row * this.side + column))
        if (isVoid(metres)) return undefined
        sum += weight * metres
        weights += weight
      }
    }
    return sum / weights
  }
}
