package ${package};

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@SpringBootTest
@AutoConfigureMockMvc
class ApplicationTest {
  @Autowired MockMvcTester server;

  @Test
  void showsANewTaskOnAPageThatHasItsStyles() {
    assertThat(server.post().uri("/tasks").param("title", "Write a test")).hasStatusOk();
    assertThat(server.get().uri("/")).bodyText().contains("Write a test", "/css/site-");
    assertThat(server.get().uri("/css/site.css")).bodyText().contains(".bg-brand");
  }
}
