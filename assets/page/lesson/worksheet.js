// Saves a worksheet once the server has made it.
import {onReply} from "levyviz/connection/requests.js"
import {save} from "levyviz/export/export.js"
import {all} from "levyviz/shell/dom.js"

onReply(({worksheet}) => {
  if (!worksheet) return
  for (const note of all(".worksheet-note")) if (note.textContent !== worksheet.note) note.textContent = worksheet.note
  if (worksheet.file) save(worksheet.file)
})
