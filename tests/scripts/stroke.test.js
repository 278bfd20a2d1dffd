import assert from "node:assert/strict"
import {test} from "node:test"
import {newPage} from "./page.js"

const {evenlySpaced, strokeText} = await newPage()("sketch/stroke.js")
const ORIGIN = [0, 0]

test("a drawn path is sampled at equal distances, with both of its ends", () => {
  const corner = [3, 0]
  const points = evenlySpaced([ORIGIN, ORIGIN, [0.1, 0], corner, [3, 1]])
  for (const [at, [x, y]] of points.entries()) {
    const distanceAlongThePath = x + y
    assert.ok(Math.abs(distanceAlongThePath - (4 * at) / (points.length - 1)) < 1e-12)
    assert.ok(y === 0 || Math.abs(x - 3) < 1e-12)
  }
})

test("a link holds each coordinate as two digits, and a far point stays in range", () => {
  assert.equal(strokeText([ORIGIN, [1, -0.5]]), "2.gAgAkAeA")
  assert.equal(strokeText([[-99, 99]]), "1.AA__")
})
