// Wine 8 refuses the socket option TCP_KEEPALIVE, and npm then cannot connect at all.
require("node:net").Socket.prototype.setKeepAlive = function () {
  return this;
};
