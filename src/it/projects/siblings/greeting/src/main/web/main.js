module.exports = require("words").hello + " from a sibling";
