import assert from "node:assert/strict"
import {afterEach, mock, test} from "node:test"
import {message, newPage} from "./page.js"

const IDLE = {state: {cards: [{waiting: false}]}, wait: null}

// A connected page that has shown its first reply. The test plays the server, and moves the clock.
async function connectedPage() {
  const load = newPage()
  const requests = await load("connection/requests.js")
  const {sent, messageListeners} = await load("bokeh-internals.js")
  const {banner} = await load("connection/banner.js")
  const {root} = await load("shell/dom.js")
  mock.timers.enable({apis: ["setTimeout"]})
  let finishMessage
  globalThis.CustomEvent ??= Event
  globalThis.document = {dispatchEvent: () => finishMessage()}
  globalThis.requestAnimationFrame = (callback) => callback()
  mock.method(console, "error", (logged) => logged instanceof Error && finishMessage()) // Node logs warnings there too.

  const deliver = (kind, bytes) =>
    new Promise((resolve) => {
      finishMessage = resolve
      messageListeners[kind](bytes)
    })
  const page = {
    ...requests,
    banner,
    deliver,
    status: () => root.dataset.status,
    reply: (reply) => deliver("levyviz", message({...IDLE, ...reply})),
    push: (reply) => deliver("levyviz-push", message({...IDLE, ...reply})),
    takeSent: () => sent.splice(0).map((text) => (text.startsWith("{") ? JSON.parse(text) : text)),
  }
  assert.deepEqual(page.takeSent(), [{action: "poll"}])
  await page.reply({whole: true})
  return page
}

afterEach(() => mock.reset())

test("moves made during a request are merged, and each slider keeps its last value", async () => {
  const page = await connectedPage()
  page.send("set", {D: "1"})
  page.send("set", {K: "5", D: "2"})
  page.send("set", {h: "0.5"})
  page.send("set", {D: "3"})
  assert.deepEqual(page.takeSent(), [{action: "set", value: {D: "1"}}])
  assert.deepEqual(page.unconfirmed(), {D: "3", K: "5", h: "0.5"})
  await page.reply()
  assert.deepEqual(page.takeSent(), [{action: "set", value: {K: "5", D: "3", h: "0.5"}}])
  assert.equal(page.status(), "working")
  await page.reply()
  assert.deepEqual([page.takeSent(), page.unconfirmed(), page.status()], [[], {}, "done"])
})

test("a merged request has the later action, and no move passes another kind of request", async () => {
  const page = await connectedPage()
  page.send("pin")
  page.send("play", {D: "2"})
  page.send("set", {K: "5"})
  page.send("view", "areas")
  page.send("set", {K: "6"})
  assert.ok(page.isPending("pin") && page.isPending("view") && !page.isPending("play"))
  for (let replies = 0; replies < 4; replies++) await page.reply()
  assert.deepEqual(page.takeSent(), [
    {action: "pin", value: null},
    {action: "set", value: {D: "2", K: "5"}},
    {action: "view", value: "areas"},
    {action: "set", value: {K: "6"}},
  ])
})

test("the page asks again when the server says so, unless it follows a class", async () => {
  const page = await connectedPage()
  page.credentials.browser = "phone"
  page.send("poll")
  page.takeSent()
  await page.reply({wait: 15, state: {cards: [{waiting: true}]}})
  mock.timers.tick(14)
  assert.deepEqual([page.takeSent(), page.status()], [[], "working"])
  mock.timers.tick(1)
  assert.deepEqual(page.takeSent(), [{action: "poll", firstEstimatesOnly: true, browser: "phone"}])
  await page.reply({wait: 300, state: {...IDLE.state, following: true}})
  mock.timers.tick(10_000)
  assert.deepEqual([page.takeSent(), page.status()], [[], "refining"])
})

test("a pushed message is not taken for the reply, and the page listens again after it", async () => {
  const page = await connectedPage()
  const answered = []
  page.onReply((_, request) => answered.push(request.action))
  page.send("pin")
  page.takeSent()
  await page.push({listenAfter: 200})
  assert.deepEqual([page.takeSent(), page.isPending("pin")], [[], true])
  mock.timers.tick(200)
  assert.deepEqual(page.takeSent(), ["listen"])
  await page.reply()
  assert.deepEqual(answered, ["push", "pin"])
})

const FAILURES = {
  "the server": (page) => page.reply({failure: "on purpose"}),
  "a message": (page) => page.deliver("levyviz", Buffer.from("no gzip")),
  "a listener": (page) => {
    page.onReply(({breaks}) => assert.ok(!breaks))
    return page.reply({breaks: true})
  },
}
for (const [place, cause] of Object.entries(FAILURES)) {
  test(`after a failure in ${place}, the page asks for the whole state until it has that`, async () => {
    const page = await connectedPage()
    page.send("pin")
    page.takeSent()
    await cause(page)
    assert.deepEqual([page.banner.kind, page.status()], ["failed", "failed"])
    await page.push()
    assert.equal(page.banner.kind, "failed", "a later change does not mend what was missed")
    mock.timers.tick(1000)
    assert.deepEqual(page.takeSent(), ["listen", {action: "poll", whole: true}])

    await page.reply({failure: "again"})
    mock.timers.tick(1999)
    assert.deepEqual(page.takeSent(), [], "the wait has doubled")
    page.send("set", {D: "3"})
    assert.deepEqual(page.takeSent(), [{action: "set", value: {D: "3"}, whole: true}])
    await page.reply({whole: true})
    mock.timers.tick(60_000)
    page.send("pin")
    assert.deepEqual([page.banner.kind, page.takeSent()], [null, [{action: "pin", value: null}]])
  })
}

test("a push that fails during a request is made up for after that request's reply", async () => {
  const page = await connectedPage()
  page.send("pin")
  await page.push({failure: "on purpose"})
  mock.timers.tick(5000)
  page.takeSent()
  await page.reply()
  mock.timers.tick(1000)
  assert.deepEqual(page.takeSent(), [{action: "poll", whole: true}])
})

test("one listener's error keeps the reply from no other listener", async () => {
  const page = await connectedPage()
  const keys = []
  page.onReply(() => assert.fail())
  page.onReply(({key}) => keys.push(key))
  await page.push({key: "sent once"})
  assert.deepEqual(keys, ["sent once"])
})

test("a lost page sends nothing, and remembers the moves for its reload", async () => {
  const page = await connectedPage()
  page.markLost()
  page.send("set", {D: "3"})
  page.transmit("ping")
  assert.deepEqual([page.takeSent(), page.unconfirmed(), page.status()], [[], {D: "3"}, "lost"])
})
