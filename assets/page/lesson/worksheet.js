// Saves a worksheet once the server has made it.
import {onReply} from "levyviz/connection/requests.js"
import {save} from "levyviz/export/export.js"
import {all} from "levyviz/shell/dom.js"

onReply(({worksheet, worksheetRefused}) => {
  const text = worksheetRefused ?? worksheet?.note
  for (const note of text ? all(".worksheet-note") : []) if (note.textContent !== text) note.textContent = text
  if (worksheet?.file) save(worksheet.file)
})
