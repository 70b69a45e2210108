// @ts-check
"use strict";

/** @typedef {[number, number]} Pair */
/** A picture has only some of its parts. @typedef {{row: number, profile: Pair[], landscape: Pair[], field: string, outline?: number[][][]}} Picture */
/** @typedef {{x: (value: number) => number, y: (value: number) => number, top: number, bottom: number, left: number, right: number, axes: string}} Frame */

/** @param {string} selector */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/** @type {{rows: number[][], jumps: number[], pictures: Picture[], lattice: Pair, bounds: [Pair, Pair], size: number, magnification: number, bands: Record<string, Pair[] | null>, images: [Pair, Pair][], terms: Record<string, string>, units: Record<string, string>}} */
const { rows, jumps, pictures, lattice, bounds, size, magnification, bands, images, terms, units } = JSON.parse(find("#data").textContent ?? "");
const [TIME, TIP, FRONT, , ELASTIC, PLASTIC, FRACTURE, WORK, FORCE, LOAD] = rows[0].keys();
const last = rows.length - 1;
const slider = /** @type {HTMLInputElement} */ (find("#slider"));
const jumpRows = [...document.querySelectorAll("#jumps tbody tr")];

/** @type {Record<string, [string, number, string][]>} Each history panel's curves: the name, the column, the colour. */
const HISTORIES = {
  fronts: [[terms.tip, TIP, "blue"], [terms.front, FRONT, "red"]],
  energies: [["elastic", ELASTIC, "blue"], ["plastic", PLASTIC, "red"], ["fracture", FRACTURE, "green"], ["work", WORK, "purple"]],
  force: [["force", FORCE, "blue"]],
};

/** An axis has a name and a unit, which may be empty. @typedef {[string, string]} Title */
/** @type {Record<string, Title>} */
const TITLES = {
  time: [terms.time, ""],
  fronts: [terms.place, units.length],
  energies: ["energy", units.energy],
  force: [terms.force, units.force],
};

/** @param {number} value */
const brief = (value) => {
  const rounded = Number(value.toPrecision(4));
  return rounded !== 0 && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e5) ? rounded.toExponential() : String(rounded);
};

/** @param {number[]} values @returns {Pair} */
function extent(values) {
  const [low, high] = values.reduce(([a, b], v) => [Math.min(a, v), Math.max(b, v)], [Infinity, -Infinity]);
  return high > low ? [low, high] : [low - (Math.abs(low) || 1), high + (Math.abs(low) || 1)];
}

/** @param {Pair} range @param {number} count */
function ticks([low, high], count) {
  const unit = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = unit * ([1, 2, 5].find((m) => (high - low) / (m * unit) <= count) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

/** The labels of some ticks, all in one unit, and that unit. @param {number[]} values */
function labels(values) {
  const largest = Math.max(...values.map(Math.abs));
  const exponent = largest > 0 && (largest < 0.0099 || largest >= 1e4) ? 3 * Math.floor(Math.log10(largest) / 3 + 1e-9) : 0;
  const raised = [...String(exponent)].map((c) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(c)] ?? "⁻").join("");
  return { texts: values.map((v) => String(Number((v / 10 ** exponent).toPrecision(10)))), unit: exponent ? `10${raised}` : "" };
}

/** @param {number} value @param {string} unit */
const withUnit = (value, unit) => `${brief(value)} ${unit}`.trim();

/** An axis's name, with the power of ten and the unit that its labels count in. @param {Title} title @param {string} power */
const titled = ([name, unit], power) => (unit ? `${name} (${`${power} ${unit}`.trim()})` : power ? `${name} / ${power}` : name);

/** With `toScale`, the box shrinks until both axes have one scale. @param {string} id @param {[Title, Title]} titles @param {Pair} xs @param {Pair} ys @returns {Frame} */
function frame(id, titles, xs, ys, toScale = false) {
  const { width, height } = find(`#${id} svg`).getBoundingClientRect();
  let [left, right, top, bottom] = [58, width - 14, 8, height - 32];
  if (toScale) {
    const scale = Math.min((right - left) / (xs[1] - xs[0]), (bottom - top) / (ys[1] - ys[0]));
    const [across, down] = [right - left - scale * (xs[1] - xs[0]), bottom - top - scale * (ys[1] - ys[0])];
    [left, right, top, bottom] = [left + across / 2, right - across / 2, top + down / 2, bottom - down / 2];
  }
  /** @param {number} v */
  const x = (v) => left + ((v - xs[0]) / (xs[1] - xs[0])) * (right - left);
  /** @param {number} v */
  const y = (v) => bottom - ((v - ys[0]) / (ys[1] - ys[0])) * (bottom - top);
  const [along, up] = [ticks(xs, Math.max(1.5, (right - left) / 60)), ticks(ys, Math.max(1, (bottom - top) / 26))];
  const [below, beside] = [labels(along), labels(up)];
  const axes = [
    ...along.map((v, i) => `<path d="M${x(v)} ${top}V${bottom}" stroke="var(--rule)"/><text x="${x(v)}" y="${bottom + 14}" text-anchor="middle">${below.texts[i]}</text>`),
    ...up.map((v, i) => `<path d="M${left} ${y(v)}H${right}" stroke="var(--rule)"/><text x="${left - 5}" y="${y(v) + 4}" text-anchor="end">${beside.texts[i]}</text>`),
    `<text x="${(left + right) / 2}" y="${bottom + 28}" text-anchor="middle">${titled(titles[0], below.unit)}</text>`,
    `<text transform="rotate(-90)" x="${-(top + bottom) / 2}" y="${left - 45}" text-anchor="middle">${titled(titles[1], beside.unit)}</text>`,
    `<clipPath id="${id}-inside"><path d="M${left} ${top - 2}H${right + 2}V${bottom + 2}H${left}z"/></clipPath>`,
  ].join("");
  return { x, y, top, bottom, left, right, axes };
}

/** @param {Frame} f @param {Pair[]} points */
const outline = (f, points) => "M" + points.map(([a, b]) => `${f.x(a).toFixed(1)} ${f.y(b).toFixed(1)}`).join("L");
/** @param {Frame} f @param {Pair[]} points @param {string} colour */
const line = (f, points, colour) => `<path d="${outline(f, points)}" fill="none" stroke="var(--${colour})" stroke-width="1.7" stroke-linejoin="round"/>`;
/** A curve, or the band that it sweeps if it has too many cycles to draw. @param {Frame} f @param {Pair[]} points @param {Pair[] | null} band @param {string} colour */
const lineOrBand = (f, points, band, colour) =>
  band ? `<path class="band" d="${outline(f, band)}z" fill="var(--${colour})" fill-opacity="0.2" stroke="var(--${colour})"/>` : line(f, points, colour);
/** @param {Frame} f @param {number[]} row */
const zone = (f, row) => `<rect class="zone" x="${f.x(row[TIP])}" width="${Math.max(1, f.x(row[FRONT]) - f.x(row[TIP]))}" y="${f.top}" height="${f.bottom - f.top}" fill="var(--zone)"/>`;
/** @param {string} colour @param {string} text */
const key = (colour, text) => `<span class="key" style="--colour: var(--${colour})">${text}</span>`;
/** @param {number} column @returns {Pair[]} */
const curve = (column) => rows.map((row) => [row[TIME], row[column]]);

/** @param {string} id @param {Frame} f @param {string} content @param {string} note */
function fill(id, f, content, note) {
  find(`#${id} svg`).innerHTML = `${f.axes}<g clip-path="url(#${id}-inside)">${content}</g>`;
  find(`#${id} .note`).innerHTML = note;
}

/** @type {Record<string, Frame>} */
const frames = {};

function drawHistories() {
  for (const [id, curves] of Object.entries(HISTORIES)) {
    const values = curves.flatMap(([, column]) => rows.map((row) => row[column]));
    const f = (frames[id] = frame(id, [TITLES.time, TITLES[id]], extent(rows.map((row) => row[TIME])), extent([0, ...values])));
    const band = id === "fronts" ? `<path d="${outline(f, [...curve(TIP), ...curve(FRONT).reverse()])}" fill="var(--zone)"/>` : "";
    const lines = curves.map(([name, column, colour]) => lineOrBand(f, curve(column), bands[name], colour)).reverse();
    fill(id, f, `${band}${lines.join("")}<path class="cursor" stroke="var(--ink)"/>`, "");
  }
  const [loads, forces] = [LOAD, FORCE].map((column) => extent([0, ...rows.map((row) => row[column])]));
  const f = (frames.curve = frame("curve", [[terms.load, units.length], TITLES.force], loads, forces));
  fill("curve", f, lineOrBand(f, rows.map((row) => [row[LOAD], row[FORCE]]), bands.loops, "blue"), "");
  find("#curve svg").insertAdjacentHTML("beforeend", `<circle r="4" fill="var(--red)"/>`);
}

// The profile keeps one scale for the whole run, so that what moves is the data.
const profiles = pictures.filter((picture) => picture.profile);
const bodies = pictures.filter((picture) => picture.field || picture.outline);
const pathRange = extent(pictures[0].profile.map(([x]) => x));
const widest = extent(profiles.flatMap((picture) => picture.profile.map(([, u]) => Math.abs(u))))[1];

// Only the paper's rule compares the energies of tips.
const landscapes = pictures.filter((picture) => picture.landscape);
find("#landscape").hidden = !landscapes.length;

/** The tip that a picture's step started from. @param {Picture} picture */
const origin = (picture) => picture.landscape[0][0];

/** @param {Picture} picture @param {string} when */
function drawLandscape(picture, when) {
  const { landscape, row } = picture;
  // While the tip waits, the axes stay those that suit its jump: far tips cost a thousand times the barrier.
  const final = landscapes.filter((other) => origin(other) === origin(picture)).pop() ?? picture;
  const leap = (rows.find((later) => later[TIP] > origin(picture))?.[TIP] ?? Infinity) - origin(picture);
  const barrier = Math.max(0, ...final.landscape.filter(([s]) => s <= origin(picture) + leap).map(([, energy]) => energy));
  const from = landscape.length > 1 ? origin(picture) : pathRange[0];
  const to = Math.min(from + 2 * leap, pathRange[1]);
  const [low, high] = extent(landscape.filter(([s]) => s <= to).map(([, energy]) => energy));
  const top = barrier > 0 && leap < Infinity ? 6 * barrier : Math.max(high, -low);
  const f = frame("landscape", [[terms.tip, units.length], ["excess energy", units.energy]], [from, to], [Math.min(landscape.length > 1 ? 1.1 * low : 0, -0.15 * top), top]);
  const [s, energy] = landscape.reduce((best, point) => (Math.abs(point[0] - rows[row][TIP]) < Math.abs(best[0] - rows[row][TIP]) ? point : best));
  const chosen = `<circle cx="${f.x(s)}" cy="${f.y(energy)}" r="4" fill="var(--red)"/>`;
  const zero = `<path d="M${f.left} ${f.y(0)}H${f.right}" stroke="var(--faint)"/>`;
  fill("landscape", f, zero + line(f, landscape, "blue"), `The crack jumps when this dips to 0; here ${when}.`);
  find("#landscape svg").insertAdjacentHTML("beforeend", chosen);
}

/** @param {Picture} picture @param {string} when */
function drawProfile({ profile, row }, when) {
  const f = frame("profile", [TITLES.fronts, ["displacement", units.length]], pathRange, [-1.05 * widest, 1.05 * widest]);
  const faces = line(f, profile.map(([x, u]) => [x, -u]), "faint") + line(f, profile, "blue");
  fill("profile", f, zone(f, rows[row]) + faces, `${key("blue", `upper face ${when}`)}${key("faint", "lower")}${key("zone", `zone, ${withUnit(rows[row][FRONT] - rows[row][TIP], units.length)} long`)}`);
}

/** @param {Picture} picture @param {string} when */
function drawField({ field, row }, when) {
  const [columns, levels] = lattice;
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: levels });
  const [bytes, image] = [atob(field), new ImageData(columns, levels)];
  const [[left, low], [right, high]] = bounds;
  const f = frame("field", [["x", units.length], ["y", units.length]], [left, right], [-high, high], true);
  const halves = [1, -1].map((side) => {
    for (let i = 0; i < bytes.length; i++) {
      const u = (side * (bytes.charCodeAt(i) - 128)) / 127;
      const colour = (u > 0 ? [190, 60, 10] : [10, 80, 160]).map((full) => 244 + (full - 244) * Math.abs(u));
      const level = side > 0 ? levels - 1 - Math.floor(i / columns) : Math.floor(i / columns);
      image.data.set([...colour, bytes.charCodeAt(i) ? 255 : 0], 4 * (level * columns + (i % columns)));
    }
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    const place = `x="${f.left}" width="${f.right - f.left}" y="${f.y(side > 0 ? high : -low)}" height="${f.y(low) - f.y(high)}"`;
    return `<image ${place} preserveAspectRatio="none" href="${canvas.toDataURL()}"/>`;
  });
  const crack = `<path d="M${f.x(pathRange[0])} ${f.y(0)}H${f.x(rows[row][TIP])}" stroke="#000" stroke-width="2"/>`;
  const slipping = `<path d="M${f.x(rows[row][TIP])} ${f.y(0)}H${f.x(rows[row][FRONT])}" stroke="#e69f00" stroke-width="4"/>`;
  fill("field", f, halves.join("") + crack + slipping, `u ${when}, from −${brief(size)} in blue to ${withUnit(size, units.length)} in red.`);
}

/** The whole body in mode I. @param {Picture} picture @param {string} when */
function drawDeformed({ outline: loops = [], row }, when) {
  /** Some points in each mirror image of the part that is solved. @param {Pair[]} points @returns {Pair[][]} */
  const mirrored = (points) => images.map(([[a, b], [c, d]]) => points.map(([x, y]) => [a * x + b * y, c * x + d * y]));
  const reach = magnification * size;
  const [xs, ys] = [0, 1].map((axis) => extent(mirrored(bounds).flat().flatMap((corner) => [corner[axis] - reach, corner[axis] + reach])));
  const [across, up] = images[0][0][0] ? "xy" : "yx";
  const f = frame("field", [[across, units.length], [up, units.length]], xs, ys, true);
  const moved = loops.flatMap((points) => mirrored(points.map(([x, y, ux, uy]) => [x + magnification * ux, y + magnification * uy])));
  const body = `<path class="body" d="${moved.map((points) => outline(f, points) + "z").join("")}" fill="var(--blue)" fill-opacity="0.35" fill-rule="evenodd"/>`;
  const zones = mirrored([[rows[row][TIP], 0], [rows[row][FRONT], 0]]).map((ends) => outline(f, ends));
  const slipping = `<path d="${zones.join("")}" stroke="#e69f00" stroke-width="4"/>`;
  fill("field", f, body + slipping, `The specimen ${when}, its displacement × ${brief(magnification)}.`);
}

/** The nearest picture, among those that fit if any do. @param {number} index @param {Picture[]} all @param {(picture: Picture) => boolean} fits */
function nearest(index, all, fits) {
  const fitting = all.filter(fits);
  return (fitting.length ? fitting : all).reduce((best, next) => (Math.abs(next.row - index) < Math.abs(best.row - index) ? next : best));
}

/** @type {Map<Function, Picture>} What each panel shows now. */
const drawn = new Map();

/** @param {(picture: Picture, when: string) => void} draw @param {Picture} picture */
function redraw(draw, picture) {
  if (drawn.get(draw) !== picture) draw(picture, `at t = ${brief(rows[picture.row][TIME])}`);
  drawn.set(draw, picture);
}

/** @param {number} wanted */
function show(wanted) {
  const index = Math.max(0, Math.min(last, wanted));
  const row = rows[index];
  slider.value = String(index);
  slider.setAttribute("aria-valuetext", (find("#time").textContent = `t = ${Number(row[TIME].toPrecision(6))}`));
  for (const [id, curves] of Object.entries(HISTORIES)) {
    const f = frames[id];
    find(`#${id} .cursor`).setAttribute("d", `M${f.x(row[TIME])} ${f.top}V${f.bottom}`);
    find(`#${id} .note`).innerHTML = curves.map(([name, column, colour]) => key(colour, `${name} ${withUnit(row[column], TITLES[id][1])}`)).join("");
  }
  find("#curve circle").setAttribute("transform", `translate(${frames.curve.x(row[LOAD])} ${frames.curve.y(row[FORCE])})`);
  find("#curve .note").innerHTML = key("blue", `${withUnit(row[FORCE], units.force)} at ${withUnit(row[LOAD], units.length)}`);
  jumpRows.forEach((element, i) => element.classList.toggle("current", jumps[i] <= index && index < (jumps[i + 1] ?? Infinity)));
  if (landscapes.length) redraw(drawLandscape, nearest(index, landscapes, (picture) => origin(picture) === rows[Math.max(0, index - 1)][TIP]));
  const [profile, body] = [profiles, bodies].map((all) => nearest(index, all, (picture) => rows[picture.row][TIP] === row[TIP]));
  redraw(drawProfile, profile);
  redraw(body.outline ? drawDeformed : drawField, body);
}

let timer = 0;

/** @param {boolean} playing */
function play(playing) {
  clearInterval(timer);
  timer = 0;
  find("#play").textContent = playing ? "Pause" : "Play";
  if (!playing) return;
  let position = slider.valueAsNumber === last ? 0 : slider.valueAsNumber;
  timer = setInterval(() => {
    show(Math.round((position += last / 400)));
    if (position >= last) play(false);
  }, 30);
}

/** @param {number} index */
function goTo(index) {
  play(false);
  show(index);
}

slider.max = String(last);
slider.addEventListener("input", () => goTo(slider.valueAsNumber));
find("#play").addEventListener("click", () => play(!timer));

/** Goes to a jump, and brings the plots into view. @param {number} jump */
function pick(jump) {
  goTo(jumps[jump]);
  const { top, bottom } = find("#fronts").getBoundingClientRect();
  if (top < 40 || bottom > innerHeight) find("#fronts").scrollIntoView({ block: "center" });
}

jumpRows.forEach((element, i) => element.addEventListener("click", () => pick(i)));
document.addEventListener("keydown", (event) => {
  const now = slider.valueAsNumber;
  const focused = jumpRows.indexOf(/** @type {Element} */ (event.target));
  /** @type {Record<string, () => void>} */
  const actions = {
    " ": () => play(!timer),
    ArrowLeft: () => goTo(event.shiftKey ? (jumps.filter((i) => i < now).pop() ?? 0) : now - 1),
    ArrowRight: () => goTo(event.shiftKey ? (jumps.find((i) => i > now) ?? last) : now + 1),
    ...(focused < 0 ? {} : { Enter: () => pick(focused) }),
  };
  if (!(event.key in actions) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  actions[event.key]();
});

function layOut() {
  drawn.clear();
  drawHistories();
  show(slider.valueAsNumber);
}

addEventListener("resize", layOut);
slider.value = String(jumps[0] ?? last);
layOut();
