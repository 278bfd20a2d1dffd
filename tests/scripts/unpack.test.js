import assert from "node:assert/strict"
import {test} from "node:test"
import {message, newPage} from "./page.js"

const json = (value) => Buffer.from(JSON.stringify(value))
const doubles = (...values) => Buffer.from(Float64Array.from(values).buffer)

test("the state is built up from changes, and a whole message replaces it", async () => {
  const {unpack} = await newPage()("connection/unpack.js")
  await unpack(message({state: {a: 1, b: 2, c: 3}}))
  assert.deepEqual((await unpack(message({state: {b: null}, stateGone: ["c"]}))).state, {a: 1, b: null})
  assert.deepEqual((await unpack(message({state: {d: 4}, whole: true}))).state, {d: 4})
})

test("a piece stays until the server takes it back", async () => {
  const {unpack, readText} = await newPage()("connection/unpack.js")
  await unpack(message({}, {one: Buffer.from("Lévy\n"), two: Buffer.from("area")}))
  await unpack(message({piecesGone: ["two"]}))
  assert.deepEqual([readText("one"), readText("two")], ["Lévy\n", ""])
})

test("curves are read exactly, or from the differences of their levels", async () => {
  const {unpack, readTable} = await newPage()("connection/unpack.js")
  // The levels 0, 300 and 299 differ by 0, 300 and -1. With the sign in the lowest bit these are 0, 600 and 1.
  const levels = Buffer.from([0, 600 % 256, 1, 0, 600 >> 8, 0, 0, 0, 0, 0, 0, 0])
  const table = {xs: [{coding: "exact", piece: "x"}], ys: [{coding: "levels", piece: "y", low: -1, step: 0.5}]}
  await unpack(message({}, {table: json(table), x: doubles(0.1, Number.NaN, 3), y: levels}))
  const {xs, ys} = readTable("table")
  assert.deepEqual([[...xs[0]], [...ys[0]], ys[0].step], [[0.1, Number.NaN, 3], [-1, 149, 148.5], 0.5])
})

test("an image's shades keep the sign, follow the emphasis and saturate at the limit", async () => {
  const {unpack, readTable} = await newPage()("connection/unpack.js")
  const table = {value: [{coding: "int8", piece: "values", shape: [2, 2]}], shading: [[4, 0.5]]}
  await unpack(message({}, {table: json(table), values: Buffer.from(Int8Array.of(0, 1, -2, -9).buffer)}))
  const [shades] = readTable("table").image
  assert.deepEqual([...shades], [0, 64, -90, -127])
  assert.deepEqual(shades.shape, [2, 2])
})
