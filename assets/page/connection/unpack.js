// Reads the server's messages. levyviz/dashboard/messages.py and packing.py describe the format.
import {ndarray} from "levyviz/bokeh-internals.js"

const NEWLINE = 10
const FULL_SHADE = 127
const pieces = new Map()
const utf8 = new TextDecoder()
let state = {}

// The reply in a message, with the whole of its `state`.
export async function unpack(message) {
  const bytes = await gunzip(message)
  let at = bytes.indexOf(NEWLINE) + 1
  const reply = JSON.parse(utf8.decode(bytes.subarray(0, at)))
  if (reply.failure) return reply
  if (reply.whole) {
    pieces.clear()
    state = {}
  }
  for (const name of reply.piecesGone) pieces.delete(name)
  for (const [name, length] of reply.pieces) {
    pieces.set(name, bytes.slice(at, at + length))
    at += length
  }
  state = {...state, ...reply.state}
  for (const name of reply.stateGone) delete state[name]
  return {...reply, state}
}

async function gunzip(buffer) {
  const {readable, writable} = new DecompressionStream("gzip")
  const writer = writable.getWriter()
  const reader = readable.getReader()
  const chunks = []
  Promise.allSettled([writer.write(buffer), writer.close()]) // The reader reports any fault.
  for (let read = await reader.read(); !read.done; read = await reader.read()) chunks.push(read.value)
  const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0))
  let at = 0
  for (const chunk of chunks) {
    bytes.set(chunk, at)
    at += chunk.length
  }
  return bytes
}

export const readText = (name) => utf8.decode(pieces.get(name))

// A table's columns, as Bokeh's data sources take them.
export function readTable(name) {
  const table = JSON.parse(readText(name), (_, value) => (value?.coding ? CODINGS[value.coding](value) : value))
  const {shading, ...columns} = table
  if (shading) columns.image = columns.value.map((values, row) => shades(values, ...shading[row]))
  return columns
}

const CODINGS = {
  exact: ({piece}) => new Float64Array(pieces.get(piece).slice().buffer),
  int8: ({piece, shape}) => ndarray(pieces.get(piece).buffer, "int8", shape),
  // The values under the pointer show no digits that are finer than `step`.
  levels({piece, low, step}) {
    const values = Float64Array.from(integers(piece), (level) => low + step * level)
    return Object.assign(values, {step})
  },
  // The integers are the leading 28 bits of each value's 64.
  floats({piece, scale, shape}) {
    const bits = new DataView(new ArrayBuffer(8))
    const values = Float64Array.from(integers(piece), (leading) => {
      bits.setInt32(0, leading << 4)
      return scale * bits.getFloat64(0)
    })
    return ndarray(values.buffer, "float64", shape)
  },
}

// Undoes `_differences` of packing.py.
function integers(piece) {
  const bytes = pieces.get(piece)
  const count = bytes.length / 4
  let sum = 0
  return new Int32Array(count).map((_, at) => {
    const unsigned =
      bytes[at] | (bytes[count + at] << 8) | (bytes[2 * count + at] << 16) | (bytes[3 * count + at] << 24)
    sum += (unsigned >>> 1) ^ -(unsigned & 1)
    return sum
  })
}

// Positions on the colour scale, from -127 to 127, as `Image.shades` in levyviz/plots/chart.py gives them.
function shades(values, limit, emphasis) {
  const positions = new Int8Array(values.length)
  for (let at = 0; at < values.length; at++) {
    const value = values[at]
    if (!value) continue
    const strength = Math.min(Math.abs(value) / limit, 1) ** emphasis
    positions[at] = Math.sign(value) * Math.round(FULL_SHADE * strength)
  }
  return ndarray(positions.buffer, "int8", values.shape)
}
