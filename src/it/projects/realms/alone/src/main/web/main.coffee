document.body.append "alone"
