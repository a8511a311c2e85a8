package dev.packager.testrun;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Diagnostic;
import dev.packager.testing.Folders;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.xml.parsers.DocumentBuilderFactory;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

class JunitReportsTest {
  private static Element parse(String text) throws Exception {
    TestResult.Problem problem =
        new TestResult.Problem(text, text, Diagnostic.error(text, ""), List.of(text));
    String xml =
        JunitReports.xml(text, List.of(new TestResult("test/a", text, 1500, false, problem, text)));
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new ByteArrayInputStream(xml.getBytes(UTF_8)))
        .getDocumentElement();
  }

  @Property(seed = "1")
  void anyTextGivesWellFormedXml(@ForAll List<Character> characters) throws Exception {
    Element suite = parse(characters.stream().map(String::valueOf).collect(Collectors.joining()));

    assertThat(suite.getAttribute("errors")).isEqualTo("1");
    assertThat(suite.getAttribute("time")).isEqualTo("1.500");
  }

  @Test
  void textComesBackAsItWas() throws Exception {
    String text = "<a b=\"c\">]]> & é😀\r\n\t'";
    Element test = (Element) parse(text).getElementsByTagName("testcase").item(0);

    assertThat(test.getAttribute("name")).isEqualTo(text);
    assertThat(test.getElementsByTagName("system-out").item(0).getTextContent()).isEqualTo(text);
  }

  @Test
  void modulesWithLikeNamesKeepSeparateFiles(@TempDir Path folder) {
    JunitReports.write(
        Map.of("test/a/b", List.of(), "test/a.b", List.of(), "test/A.b", List.of()), folder);

    assertThat(Folders.list(folder)).hasSize(3);
  }
}
