import("./lazy.js").then((lazy) => {
  document.body.append(`${lazy.default} at ${__webpack_public_path__}`);
});
