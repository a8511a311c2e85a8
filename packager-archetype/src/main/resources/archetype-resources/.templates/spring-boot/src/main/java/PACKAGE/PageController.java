package ${package};

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.springframework.web.util.HtmlUtils.htmlEscape;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.CacheControl;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/**
 * Answers the page's routes with the page, and tells it what is only known at run time. Any other
 * unknown path is still a 404.
 */
@Controller
class PageController {
  private final String stage;

  PageController(Environment environment) {
    stage = environment.getRequiredProperty("app.stage");
  }

  @GetMapping({"/", "/index.html", "/hello/{name}"})
  ResponseEntity<String> page(HttpServletRequest request) throws IOException {
    String page =
        new ClassPathResource("static/index.html")
            .getContentAsString(UTF_8)
            .replace("<base href=\"/", "<base href=\"" + htmlEscape(request.getContextPath()) + "/")
            .replace("{stage}", htmlEscape(stage));
    // It names the hashed files, so browsers must ask for it each time.
    return ResponseEntity.ok()
        .contentType(new MediaType(MediaType.TEXT_HTML, UTF_8))
        .cacheControl(CacheControl.noCache())
        .body(page);
  }
}
