const path = require("path");
const HtmlPlugin = require("html-webpack-plugin");

module.exports = {
  output: { path: path.resolve(process.env.OUTPUT ?? "dist") },
  plugins: [new HtmlPlugin()],
};
