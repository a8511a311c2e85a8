document.body.textContent = require("greeting") + require("!system");
