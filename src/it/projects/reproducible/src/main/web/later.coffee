exports.word = "später"
