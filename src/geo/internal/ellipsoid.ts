/** The shape of the Earth: its radius at the equator in metres, and its flattening. */
export interface Ellipsoid {
  readonly a: number
  readonly f: number
}

/** The ellipsoid of GPS and GPX, and the default everywhere. */
export const WGS84: Ellipsoid = { a: 6378137, f: 1 / 298.257223563 }

/** The model of the Earth to measure on. */
export interface Options {
  readonly ellipsoid?: Ellipsoid | undefined
}

export const RADIANS: number = Math.PI / 180
