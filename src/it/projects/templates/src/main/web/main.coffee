import "./style/page.styl"
import Guests from "./guests"
import form from "./form.haml"

document.body.append form Guests()
