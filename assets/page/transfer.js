// Text and files in and out: the clipboard, downloads and the eigenvalue upload.
async function copy(text, done) {
  try {
    await navigator.clipboard.writeText(text)
  } catch {
    // A classroom server is plain http, where browsers offer only the older way.
    byId("copy-text").value = text
    byId("copy-dialog").showModal()
    byId("copy-text").select()
    if (!document.execCommand("copy")) return
    byId("copy-dialog").close()
  }
  done()
}

byId("copy-link").addEventListener("click", () => {
  const copyLink = () => copy(`${location.origin}${location.pathname}?${state.query}`, () => toast("Link copied"))
  // The click may have just ended the typing of a value, which belongs in the link.
  if (Object.keys(unconfirmed()).length && !lost) document.addEventListener("levyviz:reply", () => byId("copy-link").click(), {once: true})
  else copyLink()
})

byId("copy-snippet").addEventListener("click", () => {
  copy(byId("snippet").textContent, () => { byId("export-note").textContent = "Snippet copied." })
})

function save({name, type, data}) {
  const link = document.createElement("a")
  link.href = URL.createObjectURL(new Blob([Uint8Array.from(atob(data), (c) => c.charCodeAt(0))], {type}))
  link.download = name
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60000)
}

// An oversized file stays here: sending it would break the connection. The server words the refusal.
function upload(blob) {
  if (blob.size > MAX_BYTES) return send("eigenvalues", {size: blob.size, data: ""})
  const reader = new FileReader()
  reader.onload = () => send("eigenvalues", {size: blob.size, data: reader.result.split(",")[1] ?? ""})
  reader.onerror = () => { byId("eigenvalue-error").textContent = `The file could not be read: ${reader.error.message}` }
  reader.readAsDataURL(blob)
}

byId("eigenvalue-apply").addEventListener("click", () => upload(new Blob([byId("eigenvalue-text").value])))
byId("eigenvalue-file").addEventListener("change", ({target}) => {
  if (target.files.length) upload(target.files[0])
  target.value = ""
})
