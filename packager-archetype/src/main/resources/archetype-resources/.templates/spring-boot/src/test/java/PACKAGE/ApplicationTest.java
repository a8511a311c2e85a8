package ${package};

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@WebMvcTest
class ApplicationTest {
  @Autowired MockMvcTester server;

  @Test
  void greetsByName() {
    assertThat(server.get().uri("/api/greetings/Maven")).bodyText().contains("Hello, Maven!");
  }

  @Test
  void answersADeepLinkWithThePage() {
    assertThat(server.get().uri("/shop/hello/Maven").contextPath("/shop"))
        .hasHeader("Cache-Control", "no-cache")
        .bodyText()
        .contains("<base href=\"/shop/\">");
  }
}
