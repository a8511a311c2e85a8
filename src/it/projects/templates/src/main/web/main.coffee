import css from "./style/page.styl"
import Guests from "./guests"
import form from "./form.haml"

document.head.append Object.assign document.createElement("style"), textContent: css
document.body.append form Guests()
