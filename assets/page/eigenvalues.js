// The dialog for a user's own eigenvalues.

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

onReply((reply) => { if (reply.uploaded) byId("eigenvalues-dialog").close() })
