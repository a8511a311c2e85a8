package dev.packager.site.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HighlighterTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          ts     | const a = f(1) // b | keyword:const name:f number:1 comment:// b
          js     | a.default / 2 / b   | number:2
          js     | x = /["/]/; 'if'    | string:/["/]/ string:'if'
          js     | "a\\"b" + `c`       | string:"a\\"b" string:`c`
          jsx    | <p>it's</p>; null   | keyword:null
          coffee | a: @b unless c # d  | property:a property:@b keyword:unless comment:# d
          coffee | s.match /#'/        | string:/#'/
          coffee | ### a ### yes       | comment:### a ### keyword:yes
          css    | a { top: 1px; b: url(//c) } | property:top number:1px property:b name:url
          xml    | <a b="c">it's 1</a> | keyword:a property:b string:"c" keyword:a
          sh     | echo a#b # c        | comment:# c
          cobol  | if 1                | ~~
          """)
  void colours(String language, String code, String expected) {
    Matcher spans =
        Pattern.compile("<span class=\"(\\w+)\">(.*?)</span>")
            .matcher(Highlighter.block(code, language));
    assertThat(
            spans
                .results()
                .map(span -> span.group(1) + ":" + span.group(2))
                .collect(Collectors.joining(" ")))
        .isEqualTo(expected);
  }

  @Property(seed = "1", tries = 1000)
  void neverChangesTheText(@ForAll("code") String code, @ForAll("languages") String language) {
    String text = Highlighter.block(code, language).replaceAll("</?(pre|code|span)[^>]*>", "");
    assertThat(text).doesNotContain("<");
    assertThat(text.replace("&lt;", "<").replace("&amp;", "&")).isEqualTo(code);
  }

  @Provide
  Arbitrary<String> code() {
    return Arbitraries.strings().withChars("ab1 \n\\\"'`/*#<>!-&[]:(@é").ofMaxLength(40);
  }

  @Provide
  Arbitrary<String> languages() {
    return Arbitraries.of("js", "coffee", "css", "html", "sh", "jadelet");
  }
}
