// The conversation with the server: one request at a time. Changes made meanwhile are merged, so stale ones are never sent.
const root = document.documentElement
const queue = []
let channel = null, inFlight = null, pollTimer = null, lost = false

const listeners = []
const onReply = (listener) => listeners.push(listener)

function send(action, value = null) {
  const last = queue.at(-1)
  if (action == "set" && last?.action == "set") Object.assign(last.value, value)
  else queue.push({action, value})
  root.dataset.status = "working"
  flush()
}

function flush() {
  if (!channel || inFlight || lost || !queue.length) return
  clearTimeout(pollTimer)
  inFlight = queue.shift()
  channel.send_msg(inFlight)
}

// Settings that the user has changed and the server has not confirmed yet.
function unconfirmed() {
  return Object.assign({}, ...[inFlight, ...queue].filter((request) => request?.action == "set").map(({value}) => value))
}

function receive(reply) {
  const request = inFlight
  inFlight = null
  showRegions(reply.html)
  showState(reply.state)
  rememberLink(reply.state, request.action)
  for (const listener of listeners) listener(reply, request)
  const waiting = reply.state.cards.some((card) => card.waiting)
  root.dataset.status = queue.length || waiting ? "working" : reply.wait ? "refining" : "done"
  if (reply.wait) {
    // While a figure waits for its first estimate, the others are not worth a repaint.
    pollTimer = setTimeout(() => { queue.push({action: "poll", hurry: waiting}); flush() }, reply.wait)
  }
  flush()
  document.dispatchEvent(new CustomEvent("levyviz:reply", {detail: request}))
}

// The link holds all state, so a lost session is mended by loading the link again.
async function recover() {
  if (lost) return
  lost = true
  root.dataset.status = "lost"
  byId("banner").hidden = false
  const probe = document.querySelector("script[src]").src
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, 700 + 1000 * Math.random()))  // Not the whole class at once.
    const answer = await fetch(probe, {method: "HEAD", cache: "no-store"}).catch(() => null)
    if (answer?.ok) break
  }
  const query = new URLSearchParams(state.query)
  for (const [key, value] of Object.entries(unconfirmed())) query.set(key, value)
  clearTimeout(linkTimer)
  history.replaceState(null, "", `?${query}`)
  location.reload()
}

window.levyviz = {
  connect(model) {
    if (channel) return
    channel = model
    model.on("msg:custom", receive)
    Bokeh.documents[0].on_event("connection_lost", recover)
    if (!queue.length) queue.push({action: "poll"})
    flush()
  },
}
