// The conversation with the server: one request at a time. Changes made meanwhile are merged, so stale ones are never sent.
import {root} from "levyviz/shell/dom.js"

const queue = []
export const credentials = {} // They go with every request.
export let channel = null
export let inFlight = null
export let lost = false
let pollTimer = null

const replyListeners = []
const connectListeners = []
// A listener gets each reply and its request. Listeners run in the order in which they were added.
export const onReply = (listener) => replyListeners.push(listener)
export const onConnect = (listener) => connectListeners.push(listener)
export const isPending = (action) => [inFlight, ...queue].some((request) => request?.action === action)
const changesSettings = (request) => ["set", "play"].includes(request?.action)

export function send(action, value = null) {
  const last = queue.at(-1)
  if (changesSettings({action}) && changesSettings(last))
    Object.assign(last, {action, value: {...last.value, ...value}})
  else queue.push({action, value})
  if (!lost) root.dataset.status = "working"
  flush()
}

function flush() {
  if (!channel || inFlight || lost || !queue.length) return
  clearTimeout(pollTimer)
  inFlight = queue.shift()
  channel.send_msg({...inFlight, ...credentials})
}

// Settings that the user has changed and the server has not confirmed yet.
export function unconfirmed() {
  return Object.assign({}, ...[inFlight, ...queue].filter(changesSettings).map(({value}) => value))
}

// In a live class the server also speaks unasked: once, until the page has painted that and listens again.
function receive(reply) {
  const request = reply.pushed ? {action: "push"} : inFlight
  if (reply.pushed)
    requestAnimationFrame(() => {
      if (!lost) channel.send_msg({action: "listen"})
    })
  else inFlight = null
  for (const listener of replyListeners) listener(reply, request)
  const waiting = reply.state.cards.some((card) => card.waiting)
  root.dataset.status = inFlight || queue.length || waiting ? "working" : reply.wait ? "refining" : "done"
  clearTimeout(pollTimer)
  if (reply.wait && !reply.state.following && !inFlight) {
    // While a figure waits for its first estimate, the others are not worth a repaint.
    pollTimer = setTimeout(() => {
      queue.push({action: "poll", hurry: waiting})
      flush()
    }, reply.wait)
  }
  flush()
  document.dispatchEvent(new CustomEvent("levyviz:reply", {detail: request}))
}

// Nothing is sent after this. The page has to load again.
export function markLost() {
  lost = true
  root.dataset.status = "lost"
}

// levyviz/dashboard/channel.py calls this once Bokeh's websocket is open.
window.levyviz = {
  connect(model) {
    if (channel) return
    channel = model
    model.on("msg:custom", (message) => receive(typeof message === "string" ? JSON.parse(message) : message))
    for (const listener of connectListeners) listener()
    if (!queue.length) queue.push({action: "poll"})
    flush()
  },
}
