document.body.textContent = require("greeting");
