// Arithmetic on a plot's limits. Limits are [[left, right], [bottom, top]], and points are [x, y].

// The limits, with one axis widened about its middle, so that a unit is equally long on both. `size` is in pixels.
export function withEqualScales(limits, size) {
  const pixelLengths = limits.map(([start, end], axis) => Math.abs(end - start) / size[axis])
  const longest = Math.max(...pixelLengths)
  return limits.map(([start, end], axis) => {
    const extra = ((end - start) * (longest / pixelLengths[axis] - 1)) / 2
    return [start - extra, end + extra]
  })
}

// A box is [left, right, bottom, top], in fractions of what the plot shows. The points below are in such fractions.

// The box of a drag. `movedAxes` says along which axes the pointer has moved: the other axis stays as it is.
export function draggedBox(from, to, movedAxes) {
  return movedAxes.flatMap((moved, axis) =>
    moved ? [Math.min(from[axis], to[axis]), Math.max(from[axis], to[axis])] : [0, 1],
  )
}

// The box that keeps the data under two fingers, as their `middle` moves and their `distance` changes.
export function pinchedBox(from, to) {
  const scale = from.distance / Math.max(to.distance, 1)
  return [0, 1].flatMap((axis) => [0, 1].map((side) => from.middle[axis] + (side - to.middle[axis]) * scale))
}
