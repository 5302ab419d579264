/** Gives whole numbers below the one asked for, the same ones for the same batch and FUZZ_SEED. */
export const randomFor = (batch) => {
  let seed = Number(process.env.FUZZ_SEED ?? 1) * 1_000_003 + batch
  return (n) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * n)
}

export const BATCH = 1000

/** The numbers of the batches to run. FUZZ_RUNS asks for more. */
export const batches = (runs) => Array.from({ length: Math.ceil((process.env.FUZZ_RUNS ?? runs) / BATCH) }, (_, i) => i)

const SPLICES = [
  ...`< > & " ' / : = ]]> <!-- --> <![CDATA[ <? ?> &#0; &#xD800; &#55357;&#56832; &nbsp; &e; % # [ , . - 1e999 NaN 180 360 \0 \r é`.split(
    " "
  ),
  ...[
    "\n",
    " ",
    "<a:b:c/>",
    "<x:y z:w='1'/>",
    "<xmlns:a/>",
    "<xml:a/>",
    "<:a/>",
    "<speed>1</speed>",
    "<course>9</course>",
    "text"
  ],
  ...[
    ' xmlns=""',
    ' xmlns:v=""',
    ' xmlns:xml="u"',
    ' xmlns:x="urn:x"',
    ' xmlns="urn:y"',
    ' a="1" a="2"',
    ' __proto__="1"',
    ' xml:space="preserve"'
  ],
  ...['<!DOCTYPE gpx [<!ENTITY e "&e;x">]>', '<?xml version="1.0" encoding="cp949"?>', "<extensions><a/></extensions>"],
  ...[
    '<trkpt lat="1" lon="2"/>',
    '<rtept lat="1" lon="2"/>',
    '<wpt lat="1" lon="2"/>',
    "<trkseg/>",
    "<trk/>",
    "<rte/>",
    "<gpx/>"
  ],
  ...[
    "<name>n</name>",
    "<metadata><desc/></metadata>",
    "<url>a b</url>",
    "<link/>",
    "<email>a1@b</email>",
    "<author> </author>"
  ]
]

/** The bytes of one of these Latin-1 texts, with a few edits. */
export const mutant = (sources, below) => {
  const pick = (list) => list[below(list.length)]
  let text = pick(sources)
  for (let edits = 1 + below(4); edits > 0; edits--) {
    // Most edits are at the edge of a tag, so that many mutants stay readable.
    const anywhere = below(text.length + 1)
    const i = below(3) === 0 ? anywhere : text.indexOf(">", anywhere) + Math.min(1, below(4))
    const element = pick([...pick(sources).matchAll(/<(\w+)[^>]*>.*?<\/\1>/g)])?.[0] ?? ""
    const put = pick([pick(SPLICES), pick(SPLICES), element, String.fromCharCode(below(256)), ""])
    text = text.slice(0, i) + put + text.slice(i + (below(5) === 0 ? below(20) : 0))
  }
  return Buffer.from(text, "latin1")
}
