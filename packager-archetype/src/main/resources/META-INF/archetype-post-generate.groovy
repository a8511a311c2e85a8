// An archetype's descriptor cannot choose files by a property. So every template is written to
// .templates, and this moves the chosen one into place.
import java.nio.file.Files

// The folders of .templates that make up each template, besides common.
def layers = [
  typescript: ['typescript', 'app', 'typed-app', 'typed'],
  react: ['react', 'app', 'typed-app'],
  vue: ['vue', 'app', 'typed-app', 'typed'],
  coffeescript: ['coffeescript', 'app'],
  library: ['library', 'typed'],
  'spring-boot': ['spring-boot', 'spring'],
  thymeleaf: ['thymeleaf', 'spring'],
]

def project = new File(request.outputDirectory, request.artifactId).toPath()
def templates = project.resolve('.templates')
def name = request.properties.getProperty('template')

// Maven checks the descriptor's validationRegex only when it prompts.
if (!layers.containsKey(name)) {
  templates.toFile().deleteDir()
  Files.delete(project.resolve('pom.xml'))
  project.toFile().delete() // Unless the user had files there.
  def parent = new File(request.outputDirectory, 'pom.xml')
  if (parent.exists()) {
    def module = java.util.regex.Pattern.quote("<module>${request.artifactId}</module>")
    parent.write(parent.getText('ISO-8859-1').replaceFirst('\\s*' + module, ''), 'ISO-8859-1')
  }
  throw new IllegalArgumentException(
    "There is no template \"$name\". Set -Dtemplate to one of: ${layers.keySet().join(', ')}.")
}

for (layer in layers[name] + 'common') {
  def folder = templates.resolve(layer)
  folder.toFile().eachFileRecurse { file ->
    def path = folder.relativize(file.toPath()).toString()
    def target = project.resolve(path.replace('PACKAGE', request.getPackage().replace('.', '/')))
    if (file.isFile() && !Files.exists(target)) {
      Files.createDirectories(target.parent)
      Files.copy(file.toPath(), target)
    }
  }
}
templates.toFile().deleteDir()
