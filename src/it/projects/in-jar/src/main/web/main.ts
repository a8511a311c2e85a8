document.body.append("in a jar");
