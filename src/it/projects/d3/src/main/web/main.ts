import * as d3 from "d3";

const values = [3, 6, 12];
const x = d3.scaleLinear([0, d3.max(values)], [0, 240]);
const svg = d3.select("body").append("svg");
svg
  .selectAll("rect")
  .data(values)
  .join("rect")
  .attr("y", (_: number, i: number) => i * 20)
  .attr("height", 18)
  .attr("width", x);
svg.append("g").attr("transform", "translate(0,60)").call(d3.axisBottom(x));
