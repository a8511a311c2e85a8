package dev.packager.report;

import java.util.List;
import java.util.Map;

/** Turns the licence of a {@code package.json} into CycloneDX's terms. */
final class Licenses {
  /**
   * SPDX identifiers that libraries for the web have. The schema refuses an unknown one as an id,
   * so any other is given as a name.
   */
  static final List<String> IDS =
      List.of(
          ("0BSD AFL-2.1 AFL-3.0 AGPL-3.0 AGPL-3.0-only AGPL-3.0-or-later Apache-2.0 Artistic-2.0 BlueOak-1.0.0 BSD-2-Clause "
                  + "BSD-3-Clause BSL-1.0 BUSL-1.1 CC-BY-3.0 CC-BY-4.0 CC-BY-NC-4.0 CC-BY-SA-4.0 CC0-1.0 CDDL-1.0 Elastic-2.0 EPL-1.0 EPL-2.0 EUPL-1.2 "
                  + "GPL-2.0 GPL-2.0-only GPL-2.0-or-later GPL-3.0 GPL-3.0-only GPL-3.0-or-later ISC LGPL-2.1 LGPL-2.1-only LGPL-2.1-or-later LGPL-3.0 "
                  + "LGPL-3.0-only LGPL-3.0-or-later MIT MIT-0 MPL-1.1 MPL-2.0 ODC-By-1.0 OFL-1.1 Python-2.0 SSPL-1.0 Unlicense W3C WTFPL Zlib")
              .split(" "));

  private Licenses() {}

  static Map<String, Object> choice(String written) {
    String text = written.strip();
    String id = IDS.stream().filter(text::equalsIgnoreCase).findFirst().orElse(null);
    if (id != null) {
      return Map.of("license", Map.of("id", id));
    }
    return text.matches("[( ]*[\\w.+-]+[) ]*( (OR|AND|WITH) [( ]*[\\w.+-]+[) ]*)+")
        ? Map.of("expression", text)
        : Map.of("license", Map.of("name", text));
  }
}
