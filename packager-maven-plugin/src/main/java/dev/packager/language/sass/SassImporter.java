package dev.packager.language.sass;

import com.sass_lang.embedded_protocol.InboundMessage;
import com.sass_lang.embedded_protocol.OutboundMessage;
import com.sass_lang.embedded_protocol.Syntax;
import dev.packager.language.Languages;
import dev.packager.language.ProjectView;
import dev.packager.language.host.FileFinder;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
import java.util.List;

/** Gives Sass the files that it asks for. It has no other importer, and so no way to the disk. */
public record SassImporter(ProjectView project, List<String> loadPaths) {
  private static final String SCHEME = "packager:";

  public static String url(String path) {
    return SCHEME + PackagePaths.toUrl(path);
  }

  /** The path in one of our URLs, or the specifier in a relative one. */
  public static String path(String url) {
    return PackagePaths.fromUrl(url.startsWith(SCHEME) ? url.substring(SCHEME.length()) : url);
  }

  static Syntax syntax(String extension) {
    return extension.equals("sass")
        ? Syntax.INDENTED
        : extension.equals("css") ? Syntax.CSS : Syntax.SCSS;
  }

  InboundMessage find(OutboundMessage.CanonicalizeRequest request) {
    FileFinder finder =
        new FileFinder(
            project, request.getFromImport() ? FileFinder.Kind.SASS_IMPORT : FileFinder.Kind.SASS);
    String specifier = path(request.getUrl());
    String from =
        request.hasContainingUrl() ? path(request.getContainingUrl()) : project.location();
    String found = finder.find(PackagePaths.folder(from), specifier);
    for (String folder : loadPaths) {
      if (found == null && !specifier.startsWith("/")) {
        found = finder.find(folder, "./" + specifier);
      }
    }
    InboundMessage.CanonicalizeResponse.Builder response =
        InboundMessage.CanonicalizeResponse.newBuilder().setId(request.getId());
    return InboundMessage.newBuilder()
        .setCanonicalizeResponse(found == null ? response : response.setUrl(url(found)))
        .build();
  }

  InboundMessage load(OutboundMessage.ImportRequest request) {
    String path = path(request.getUrl());
    SourceFile file = project.read(path);
    InboundMessage.ImportResponse.Builder response =
        InboundMessage.ImportResponse.newBuilder().setId(request.getId());
    if (file != null) {
      response.setSuccess(
          InboundMessage.ImportResponse.ImportSuccess.newBuilder()
              .setContents(Languages.textOf(file))
              .setSyntax(syntax(PackagePaths.extension(path)))
              .setSourceMapUrl(request.getUrl()));
    }
    return InboundMessage.newBuilder().setImportResponse(response).build();
  }
}
