import assert from "node:assert/strict"
import {test} from "node:test"
import {newPage} from "./page.js"

const {readingsAt} = await newPage()("figures/readings.js")

// A unit, or a decade, is 100 pixels long.
const LINEAR = {toPixels: ([x, y]) => [100 * x, -100 * y], toData: ([x, y]) => [x / 100, -y / 100]}
const LOG = {
  toPixels: (point) => LINEAR.toPixels(point.map(Math.log10)),
  toData: (pixels) => LINEAR.toData(pixels).map((power) => 10 ** power),
}

function table(rows = []) {
  const fields = new Set(["name", ...rows.flatMap(Object.keys)])
  return Object.fromEntries([...fields].map((field) => [field, rows.map((row) => row[field])]))
}

// The rows that the pointer gets at a point of the data.
function rowsAt(point, {frame = LINEAR, graphs = true, image, cells, lines, dots}) {
  const tables = {image: table(image), cells: table(cells), lines: table(lines), dots: table(dots)}
  return readingsAt(frame.toPixels(point), tables, frame, graphs).map(({name, text}) => `${name} ${text}`.trim())
}

const curve = (name, xs, ys, shape = "curve") => ({name, xs, ys, shape})

test("a bar answers with its centre, and an empty bar on a log scale with 0", () => {
  const floor = 0.005
  const plot = {
    frame: LOG,
    lines: [curve("Bars", [0.5, 0.5, 1.5, 1.5, 2.5, 2.5], [floor, 3, 3, floor, floor, floor], "bars")],
  }
  assert.deepEqual(rowsAt([1.45, 1], plot), ["Bars (1, 3)"])
  assert.deepEqual(rowsAt([1.55, 1], plot), ["Bars (2, 0)"])
  assert.deepEqual(rowsAt([2.6, 1], plot), [])
})

test("a straight line answers with the point under the pointer", () => {
  const plot = {frame: LOG, lines: [curve("1/r", [1, 2048], [1, 1 / 2048])]}
  assert.deepEqual(rowsAt([421.3, 1], plot), ["1/r (421, 0.002375)"])
  assert.deepEqual(rowsAt([4000, 1], plot), [])
})

test("any other curve answers with its nearest vertex, and not in a gap", () => {
  const plot = {lines: [curve("Curve", [0, 1, 2, 3, 4], [5, 6, 7, Number.NaN, 9])]}
  const rows = [0.4, 0.6, 2.03, 3, 4].map((x) => rowsAt([x, 0], plot).join())
  assert.deepEqual(rows, ["Curve (0, 5)", "Curve (1, 6)", "Curve (2, 7)", "", "Curve (4, 9)"])
})

test("a series has one row, for its nearest mark, and a mark without a name has none", () => {
  const xs = [0, 1, 2]
  const plot = {
    lines: [curve("Paths", xs, [0, 1, 0]), curve("Paths", xs, [0, 3, 0]), curve("", xs, [0, 2, 0])],
    dots: [{name: "Paths", x: 1, y: 3, size: 7}],
  }
  assert.deepEqual(rowsAt([1, 1.9], plot), ["Paths (1, 1)"])
  assert.deepEqual(rowsAt([1, 3], plot), ["Paths (1, 3)"])
})

test("a path in the plane and a dot answer only a pointer that is near", () => {
  const plot = {
    graphs: false,
    lines: [curve("Path", [0, 1, 1, 0], [0, 0, 1, 1])],
    dots: [{name: "End", x: 0, y: 1, size: 20}],
  }
  assert.deepEqual(rowsAt([0.5, 0.5], plot), [])
  assert.deepEqual(rowsAt([1.03, 0.8], plot), ["Path (1, 1)"])
  assert.deepEqual(rowsAt([0, 0.91], plot), ["End (0, 1)"])
})

test("a guide gives its one coordinate, unless its name states that", () => {
  const plot = {lines: [curve("K = 3", [3.5, 3.5], [0, 9], "guide"), curve("Floor", [0, 9], [0.25, 0.25], "guide")]}
  assert.deepEqual(rowsAt([1, 5], plot), ["Floor 0.25"])
  assert.deepEqual(rowsAt([3.52, 5], plot), ["K = 3", "Floor 0.25"])
})

test("an image and a cell answer with their value and their centre", () => {
  const value = Object.assign([1, 2, 3, 4, 5, 6], {shape: [2, 3]})
  const image = [{name: "Area", value, x: 0.5, y: 0.5, dw: 3, dh: 2}]
  assert.deepEqual(rowsAt([1.3, 2.4], {image}), ["Area 4 at (1, 2)"])
  assert.deepEqual(rowsAt([3.6, 1], {image}), [])
  const cells = [{name: "Winner", left: 1, right: 4, bottom: 0, top: 1, x: 2, y: 0.5, value: 12345, unit: "normals"}]
  assert.deepEqual(rowsAt([3.9, 0.1], {cells}), ["Winner 12345 normals at (2, 0.5)"])
  assert.deepEqual(rowsAt([3.9, 1.1], {cells}), [])
})

test("of many series, the nearest eight answer in the order of painting", () => {
  const lines = Array.from({length: 12}, (_, y) => curve(`${y}`, [0, 1, 2], [y, y, y]))
  const names = rowsAt([1, 20], {lines}).map((row) => Number.parseInt(row, 10))
  assert.deepEqual(names, [4, 5, 6, 7, 8, 9, 10, 11])
})
