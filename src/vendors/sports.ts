/** What sports are called. Each has one name here, which is FIT's. */

const FIT_SPORTS =
  `running cycling transition fitness_equipment swimming basketball soccer tennis american_football training
walking cross_country_skiing alpine_skiing snowboarding rowing mountaineering hiking multisport paddling flying e_biking
motorcycling boating driving golf hang_gliding horseback_riding hunting fishing inline_skating rock_climbing sailing
ice_skating sky_diving snowshoeing snowmobiling stand_up_paddleboarding surfing wakeboarding water_skiing kayaking rafting
windsurfing kitesurfing tactical jumpmaster boxing floor_climbing baseball diving shooting winter_sport grinding hiit
video_gaming racket wheelchair_push_walk wheelchair_push_run meditation para_sport disc_golf team_sport cricket rugby
hockey lacrosse volleyball water_tubing wakesurfing water_sport archery mixed_martial_arts motor_sports snorkeling dance
jump_rope pool_apnea mobility geocaching canoeing`.split(/\s/)

/**
 * The words of TCX, Garmin Connect, Strava and route planners, such as `Biking`, `road_biking` and `GravelRide`. They
 * are matched in lower case with a space between words, and the first row that matches counts.
 */
const OTHER_NAMES: ReadonlyArray<readonly [sport: string, names: RegExp]> = [
  ["transition", /transition/],
  ["motorcycling", /\bmotor ?(bik|cycl)/],
  ["horseback_riding", /\bhorse/],
  ["e_biking", /\be ?(mountain )?bik/],
  ["cycling", /(\b|mountain|hand|road)(bik(e|ing)|(bi)?cycl(e|ing)|cyclo ?cross|ride|mtb|bmx|velomobile)\b/],
  ["running", /(\b|trail)(run(ning)?|jog(ging)?)\b/],
  ["hiking", /\b(hik(e|ing)|trekking)\b/],
  ["walking", /\b(walk(ing)?|foot)\b/],
  ["swimming", /\bswim/],
  ["cross_country_skiing", /\b(cross country|nordic|skate|roller) ski/],
  ["alpine_skiing", /\b(alpine|resort|backcountry|downhill) ski/],
  ["snowboarding", /\bsnowboard/],
  ["snowshoeing", /\bsnow ?shoe/],
  ["rowing", /\brow(ing)?\b/],
  ["kayaking", /\bkayak/],
  ["stand_up_paddleboarding", /\bstand up paddl/],
  ["sailing", /\bsail\b/],
  ["windsurfing", /\bwindsurf/],
  ["kitesurfing", /\bkite/],
  ["inline_skating", /\binline skat/],
  ["ice_skating", /\bice skat|^skating$/],
  ["rock_climbing", /\b(indoor climbing|bouldering)\b/],
  ["driving", /^(car|drive)$/],
  ["training", /\b(workout|training|yoga|cardio|crossfit)\b/],
  ["fitness_equipment", /\b(elliptical|stair)/]
]

/** The numbers that Strava wrote as a track's type. Other programs number their sports in other ways. */
const STRAVA = new Map(Object.entries({ 1: "cycling", 4: "hiking", 9: "running", 10: "walking", 16: "swimming" }))

const BY_LETTERS = new Map(FIT_SPORTS.map((sport) => [sport.replaceAll("_", ""), sport]))

/** The sport that the `type` of a track or route names, if any. */
export const sportOf = (type = "", creator = ""): string | undefined => {
  const words = type
    .slice(0, 100)
    .replace(/([a-z])(?=[A-Z])|([A-Z])(?=[A-Z][a-z])/g, "$& ")
    .toLowerCase()
    .replace(/[\s_-]+/g, " ")
    .trim()
    .replace(/ (v2|ws)$/, "")
  if (/strava/i.test(creator) && STRAVA.has(words)) return STRAVA.get(words)
  return BY_LETTERS.get(words.replaceAll(" ", "")) ?? OTHER_NAMES.find(([, names]) => names.test(words))?.[0]
}
