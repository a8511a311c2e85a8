package ${package};

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@RestController
class GreetingController {
  record Greeting(String text) {}

  @GetMapping("/api/greetings/{name}")
  Greeting greet(@PathVariable String name) {
    return new Greeting("Hello, " + name + "!");
  }
}
