import assert from "node:assert/strict"
import {test} from "node:test"
import {newPage} from "./page.js"

const {draggedBox, pinchedBox, withEqualScales} = await newPage()("figures/limits.js")

test("equal scales widen one axis about its middle, and keep its direction", () => {
  const unit = [0, 1]
  assert.deepEqual(withEqualScales([unit, unit], [300, 100]), [[-1, 2], unit])
  assert.deepEqual(withEqualScales([unit, [1, 0]], [100, 200]), [unit, [1.5, -0.5]])
})

test("a drag in any direction gives its box, and a drag along one axis keeps the other", () => {
  assert.deepEqual(draggedBox([0.8, 0.1], [0.2, 0.4], [true, true]), [0.2, 0.8, 0.1, 0.4])
  assert.deepEqual(draggedBox([0.8, 0.1], [0.2, 0.11], [true, false]), [0.2, 0.8, 0, 1])
})

test("a pinch keeps the data under the fingers", () => {
  const from = {middle: [0.5, 0.25], distance: 50}
  assert.deepEqual(pinchedBox(from, {middle: [0.5, 0.25], distance: 100}), [0.25, 0.75, 0.125, 0.625])
  assert.deepEqual(pinchedBox(from, {middle: [0.75, 0.25], distance: 50}), [-0.25, 0.75, 0, 1])
})
