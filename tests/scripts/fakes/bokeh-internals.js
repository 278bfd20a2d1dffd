export const sent = [] // The texts that the page has sent.
export const messageListeners = {}

const channel = {
  set tags([_count, text]) {
    sent.push(text)
  },
}

export const documentArrives = async () => ({get_model_by_name: () => channel})
export const onIncompatibleBokeh = () => {}
export const ndarray = (buffer, dtype, shape) =>
  Object.assign(new {int8: Int8Array, float64: Float64Array}[dtype](buffer), {shape})

export function onMessage(kind, listener) {
  messageListeners[kind] = listener
}
