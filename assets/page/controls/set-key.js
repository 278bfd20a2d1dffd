// Changes one setting: its controls show the value at once, before the server confirms it.
import {send} from "levyviz/connection/requests.js"
import {showValue} from "levyviz/shell/display.js"

export function setKey(key, text, source = null, action = "set") {
  showValue(key, text, source)
  send(action, {[key]: text})
}
