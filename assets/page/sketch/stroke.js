// Turns a drawn path into the text of the link key `stroke`. levyviz/experiments/stroke.py describes and reads the text.
// A path is a list of points [x, y], in the plot's own coordinates.
const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"
const STEPS_IN_A_UNIT = 256
const ORIGIN = 2048
const FEWEST_POINTS = 12
const MOST_POINTS = 200
const SPACING = 0.09 // About 20 pixels. This keeps a small loop, and loses the tremble of a hand.

// The distance along the path, from its start to each of its points.
function distancesAlong(path) {
  const distances = [0]
  for (let at = 1; at < path.length; at++) {
    const [x, y] = path[at]
    const [lastX, lastY] = path[at - 1]
    distances.push(distances[at - 1] + Math.hypot(x - lastX, y - lastY))
  }
  return distances
}

// Points at equal distances along the path, with both its ends among them.
export function evenlySpaced(path) {
  const distances = distancesAlong(path)
  const length = distances.at(-1)
  const count = Math.min(Math.max(Math.ceil(length / SPACING), FEWEST_POINTS), MOST_POINTS)
  const points = []
  let next = 1
  for (let at = 0; at < count; at++) {
    const distance = (length * at) / (count - 1)
    while (next < path.length - 1 && distances[next] < distance) next++
    const segment = distances[next] - distances[next - 1]
    const share = segment ? (distance - distances[next - 1]) / segment : 0
    points.push([0, 1].map((axis) => (1 - share) * path[next - 1][axis] + share * path[next][axis]))
  }
  return points
}

function twoDigits(coordinate) {
  const step = Math.round(coordinate * STEPS_IN_A_UNIT) + ORIGIN
  const inRange = Math.min(Math.max(step, 0), 2 * ORIGIN - 1)
  return DIGITS[Math.floor(inRange / 64)] + DIGITS[inRange % 64]
}

export function strokeText(points) {
  return `${points.length}.${points.flat().map(twoDigits).join("")}`
}
