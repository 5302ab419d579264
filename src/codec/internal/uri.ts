/** XML Schema's `anyURI`, which takes spaces and any letters, but not a stray `%`, `[`, `]` or second `#`. */

const PARTS = /^(\s*(?:[A-Za-z][A-Za-z\d+.-]*:)?)(?:\/\/([^/?#]*))?([^#]*)(?:#(.*))?$/s
const AUTHORITY = /^(?:[^@[\]]*@)?(?:\[[\dA-Fa-f:.]+\]|[^@:[\]]*)(?::\d{1,9})?$/

const percentEncoded = (text: string, characters: RegExp): string => text.replace(characters, encodeURIComponent)

/** The same address, with what a validator would refuse percent-encoded. A valid one is unchanged. */
export const validUri = (uri: string): string => {
  const [, scheme = "", authority, path = "", fragment] = PARTS.exec(uri.replace(/%(?![\dA-Fa-f]{2})/g, "%25")) ?? []
  const host =
    authority === undefined ? "" : `//${AUTHORITY.test(authority) ? authority : percentEncoded(authority, /[@:[\]]/g)}`
  // With no scheme, a colon before the first slash would be taken for the end of one.
  const relative = scheme.trim() + host === "" ? path.replace(/^[^/?]*/, (first) => percentEncoded(first, /:/g)) : path
  const end = fragment === undefined ? "" : `#${percentEncoded(fragment, /#/g)}`
  return scheme + host + percentEncoded(relative, /[[\]]/g) + end
}
