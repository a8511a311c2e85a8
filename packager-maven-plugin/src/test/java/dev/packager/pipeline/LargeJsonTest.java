package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import org.junit.jupiter.api.Test;

class LargeJsonTest extends AppCase {
  @Test
  void itIsImportedAsASmallOneIsAndStaysOutOfTheMap() {
    String json =
        "{ \"__proto__\": 1, \"name\": \"a \\\" é \\\\\", \"zero\": -0,\n \"list\": ["
            + "1, ".repeat(400_000)
            + "1] }";
    app(
        """
        import all, { name } from "./a.json";
        self.result = [name, Object.keys(all).join("+"), 1 / all.zero, import("./b.json").then((b) => b.default.list.length + b.list.length)];
        """,
        "src/a.json",
        json,
        "src/b.json",
        json);
    project.includeSource = true;
    assertEveryWay("a \" é \\,__proto__+name+zero+list,-Infinity,800002");
    assertThat(Folders.list(project.site()))
        .filteredOn(path -> path.endsWith(".js.map"))
        .isNotEmpty()
        .allMatch(path -> project.site().resolve(path).toFile().length() < 100_000);
  }
}
