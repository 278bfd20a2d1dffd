// Numbers as the plots write them: at the ticks, and under the pointer.
const RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
const MOST_DIGITS = 4

const withMinusSign = (number) => String(number).replace("-", "−")
const raised = (power) => [...String(power)].map((sign) => (sign === "-" ? "⁻" : RAISED_DIGITS[sign])).join("")

// A tick from 0.001 to below 100000 is written in full, and any other as 2×10⁻⁴ or 10⁶.
export function tickLabel(tick) {
  const rounded = Number(tick.toPrecision(6))
  const size = Math.abs(rounded)
  if (size === 0 || (size >= 1e-3 && size < 1e5)) return withMinusSign(rounded)
  const [digits, power] = tick.toExponential(2).split("e").map(Number)
  const factor = digits === 1 ? "" : `${withMinusSign(digits)}×`
  return `${factor}10${raised(power)}`
}

// A value with four digits. A long curve is rounded to a `step` on its way to the browser, and finer digits are left
// out. A whole number that was not rounded is written in full.
export function valueLabel(value, step = 0) {
  if (!step && Number.isInteger(value) && Math.abs(value) < 1e9) return String(value)
  const knownDigits = Math.floor(Math.log10(Math.abs(value))) - Math.ceil(Math.log10(step)) + 1
  const digits = Math.min(MOST_DIGITS, knownDigits)
  if (!(digits > 0)) return "0"
  const rounded = Number(value.toPrecision(digits))
  const size = Math.abs(rounded)
  return size < 1e-4 || size >= 1e9 ? rounded.toExponential() : String(rounded)
}
