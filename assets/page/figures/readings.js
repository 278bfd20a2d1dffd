// What a plot's tables hold under the pointer: one reading for each series. levyviz/plots/columns.py lists the tables.
// Points are [x, y]. `pointer` is in pixels, and `frame` converts between pixels and data.
import {valueLabel} from "levyviz/figures/numbers.js"

const REACH_PX = 6 // A mark answers a pointer that is this near.
const MOST_READINGS = 8 // More rows would cover the plot.
const NOISE = 1e-9 // Of a bin's width. A centre that is nearer than this to 0 is 0, with an error of rounding.

const distanceBetween = ([x1, y1], [x2, y2]) => Math.hypot(x1 - x2, y1 - y2)
const isBetween = (value, one, other) => value >= Math.min(one, other) && value <= Math.max(one, other)
const pointLabel = (x, y, xStep, yStep) => `(${valueLabel(x, xStep)}, ${valueLabel(y, yStep)})`
const nearestOf = (candidates) => candidates.reduce((best, next) => (next.distance < best.distance ? next : best))

// Gives a list of {name, text}, in the order of painting. With `graphs`, a curve answers from anywhere above or below.
export function readingsAt(pointer, tables, frame, graphs) {
  const view = {pointer, frame, graphs}
  const {image, cells, lines, dots} = tables
  const candidates = [
    ...image.name.map((name, row) => ({name, ...readImage(image, row, view)})),
    ...cells.name.map((name, row) => ({name, ...readCell(cells, row, view)})),
    ...lines.name.map((name, row) => ({name, ...readLine(lines, row, view)})),
    ...dots.name.map((name, row) => ({name, ...readDot(dots, row, view)})),
  ].filter(({name, text}) => name && text !== undefined)
  const names = new Set(candidates.map(({name}) => name))
  const readings = [...names].map((name) => nearestOf(candidates.filter((candidate) => candidate.name === name)))
  const nearest = [...readings].sort((one, other) => one.distance - other.distance).slice(0, MOST_READINGS)
  return readings.filter((reading) => nearest.includes(reading)).map(({name, text}) => ({name, text}))
}

// Each function below gives {text, distance}, or null if its mark does not answer. The distance is in pixels.

function readImage(image, row, {pointer, frame}) {
  const values = image.value[row]
  const [rows, columns] = values.shape
  const width = image.dw[row] / columns
  const height = image.dh[row] / rows
  const [x, y] = frame.toData(pointer)
  const across = Math.floor((x - image.x[row]) / width)
  const up = Math.floor((y - image.y[row]) / height)
  if (!isBetween(across, 0, columns - 1) || !isBetween(up, 0, rows - 1)) return null
  const value = values[up * columns + across]
  if (!Number.isFinite(value)) return null
  const centre = pointLabel(centreOf(image.x[row], width, across), centreOf(image.y[row], height, up))
  return {text: `${valueLabel(value)} at ${centre}`, distance: 0}
}

function centreOf(start, width, bin) {
  const centre = start + (bin + 0.5) * width
  return Math.abs(centre) < NOISE * Math.abs(width) ? 0 : centre
}

function readCell(cells, row, {pointer, frame}) {
  const [x, y] = frame.toData(pointer)
  if (!isBetween(x, cells.left[row], cells.right[row]) || !isBetween(y, cells.bottom[row], cells.top[row])) return null
  const value = valueLabel(cells.value[row])
  const unit = cells.unit[row]
  if (!unit) return {text: value, distance: 0} // A bar, whose value is its length.
  return {text: `${value} ${unit} at ${pointLabel(cells.x[row], cells.y[row])}`, distance: 0}
}

function readDot(dots, row, {pointer, frame}) {
  const distance = distanceBetween(pointer, frame.toPixels([dots.x[row], dots.y[row]]))
  if (!(distance <= Math.max(REACH_PX, dots.size[row] / 2))) return null
  return {text: pointLabel(dots.x[row], dots.y[row]), distance}
}

function readLine(lines, row, view) {
  const line = {xs: lines.xs[row], ys: lines.ys[row], name: lines.name[row]}
  if (lines.shape[row] === "bars") return readBars(line, view)
  if (lines.shape[row] === "guide") return readGuide(line, view)
  return readCurve(line, view)
}

// The outline starts on the floor, and then has two vertices for each bin. An empty bin lies on the floor, which on
// a log scale is not at 0.
function readBars({xs, ys}, {pointer, frame, graphs}) {
  const [x] = frame.toData(pointer)
  for (let left = 1; left < xs.length - 1; left += 2) {
    if (!isBetween(x, xs[left], xs[left + 1])) continue
    const distance = Math.abs(frame.toPixels([x, ys[left]])[1] - pointer[1])
    if (!graphs && distance > REACH_PX) return null
    const centre = centreOf(xs[left], xs[left + 1] - xs[left], 0)
    const height = ys[left] === ys[0] ? 0 : ys[left]
    return {text: pointLabel(centre, height, xs.step, ys.step), distance}
  }
  return null
}

// A guide has one coordinate. A name such as "K = 10" states that already.
function readGuide({xs, ys, name}, {pointer, frame, graphs}) {
  const axis = xs[0] === xs[1] ? 0 : 1
  const start = [xs[0], ys[0]]
  const distance = Math.abs(frame.toPixels(start)[axis] - pointer[axis])
  const answersFromAfar = graphs && axis === 1
  if (!(answersFromAfar || distance <= REACH_PX)) return null
  return {text: name.includes(" = ") ? "" : valueLabel(start[axis]), distance}
}

// A curve of two points is a straight line, so all of it is data. Any other curve is known only at its vertices.
function readCurve({xs, ys}, view) {
  const vertices = Array.from(xs, (x, at) => view.frame.toPixels([x, ys[at]]))
  const place = view.graphs ? placeOnGraph(vertices, view.pointer) : placeOnPath(vertices, view.pointer)
  if (!place) return null
  const {segment, share, distance} = place
  if (vertices.length === 2 && share > 0 && share < 1)
    return {text: pointLabel(...pointOnStraightLine(vertices, share, view.frame)), distance}
  const nearest = segment + Math.round(share)
  return {text: pointLabel(xs[nearest], ys[nearest], xs.step, ys.step), distance}
}

const isDrawn = (vertex) => vertex?.every(Number.isFinite)
const along = (start, end, share) => start.map((value, axis) => value + share * (end[axis] - value))
const clamped = (share) => Math.min(Math.max(share, 0), 1) || 0

// A place is a segment's number, the share of the way along that segment, and the distance from the pointer.
function* segmentsOf(vertices) {
  for (const [segment, start] of vertices.entries()) {
    const end = isDrawn(vertices[segment + 1]) ? vertices[segment + 1] : start // A gap, or the curve's end.
    if (isDrawn(start)) yield {segment, start, end}
  }
}

// The place that is straight above or below the pointer.
function placeOnGraph(vertices, pointer) {
  let best = null
  for (const {segment, start, end} of segmentsOf(vertices)) {
    const share = start === end ? 0 : clamped((pointer[0] - start[0]) / (end[0] - start[0]))
    const [x, y] = along(start, end, share)
    const sideways = Math.abs(x - pointer[0])
    if (sideways <= (best?.sideways ?? REACH_PX)) best = {segment, share, sideways, distance: Math.abs(y - pointer[1])}
  }
  return best
}

// The place that is nearest to the pointer.
function placeOnPath(vertices, pointer) {
  let best = null
  for (const {segment, start, end} of segmentsOf(vertices)) {
    const dx = end[0] - start[0]
    const dy = end[1] - start[1]
    const share = clamped(((pointer[0] - start[0]) * dx + (pointer[1] - start[1]) * dy) / (dx ** 2 + dy ** 2))
    const distance = distanceBetween(pointer, along(start, end, share))
    if (distance <= (best?.distance ?? REACH_PX)) best = {segment, share, distance}
  }
  return best
}

// The point at that share of the line, moved by less than a pixel so that its x has no needless digits.
function pointOnStraightLine([start, end], share, frame) {
  const pixels = along(start, end, share)
  const [x, y] = frame.toData(pixels)
  if (Math.abs(end[0] - start[0]) < Math.abs(end[1] - start[1]) / REACH_PX) return [x, y] // The line is too steep.
  const pixelWidth = Math.abs(frame.toData([pixels[0] + 1, pixels[1]])[0] - x)
  const unit = 10 ** Math.floor(Math.log10(pixelWidth))
  const roundX = unit * Math.round(x / unit)
  const roundShare = (frame.toPixels([roundX, y])[0] - start[0]) / (end[0] - start[0])
  const [, roundY] = frame.toData(along(start, end, roundShare))
  const pixelHeight = Math.abs(frame.toData([pixels[0], pixels[1] + 1])[1] - y)
  return [roundX, Math.abs(roundY) < NOISE * pixelHeight ? 0 : roundY]
}
