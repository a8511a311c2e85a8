package dev.packager.model;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Compares the versions of tools, without loading the parser of npm's ranges. */
public final class Releases {
  private Releases() {}

  /** By their first three numbers. One that is missing is 0. */
  public static int compare(String one, String other) {
    return Arrays.compare(numbers(one), numbers(other));
  }

  private static int[] numbers(String version) {
    int[] numbers = new int[3];
    Matcher number = Pattern.compile("\\G\\.?(\\d{1,9})").matcher(version);
    for (int i = 0; i < numbers.length && number.find(); i++) {
      numbers[i] = Integer.parseInt(number.group(1));
    }
    return numbers;
  }
}
