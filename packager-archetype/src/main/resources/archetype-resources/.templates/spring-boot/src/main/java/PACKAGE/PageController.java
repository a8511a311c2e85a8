package ${package};

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/** Answers the page's routes with the page. Any other unknown path is still a 404. */
@Controller
class PageController {
  @GetMapping("/hello/{name}")
  String page() {
    return "forward:/index.html";
  }
}
