import assert from "node:assert/strict"
import {test} from "node:test"
import {newPage} from "./page.js"

const {tickLabel, valueLabel} = await newPage()("figures/numbers.js")

test("a tick is written in full, or as a power of ten", () => {
  const ticks = [0, 0.1 + 0.2, -2, 0.001, 0.0009999999999, 10000, 1e5, 1e-4, -2.5e-12]
  assert.deepEqual(ticks.map(tickLabel), ["0", "0.3", "−2", "0.001", "0.001", "10000", "10⁵", "10⁻⁴", "−2.5×10⁻¹²"])
})

test("a value has four digits, and a count has all of them", () => {
  const labels = [0, Math.PI, -1.23456e-7, 123456, 1.23456e12].map((value) => valueLabel(value))
  assert.deepEqual(labels, ["0", "3.142", "-1.235e-7", "123456", "1.235e+12"])
})

test("a rounded value has no digit that is finer than its step", () => {
  const labels = [0.123456, 0.0123456, 0.0004, 0].map((value) => valueLabel(value, 0.0007))
  assert.deepEqual(labels, ["0.123", "0.012", "0", "0"])
})
