process.on("SIGTERM", () => console.log("It does not want to stop."));
setInterval(() => {}, 1000);
console.log(`${process.pid} is waiting`);
