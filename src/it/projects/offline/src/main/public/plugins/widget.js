define(["release"], (release) => release + " widget");
