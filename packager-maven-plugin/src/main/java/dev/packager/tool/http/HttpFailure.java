package dev.packager.tool.http;

import java.io.IOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** One failed attempt at a download: the cause, the remedy, and whether to try again. */
public final class HttpFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final String LATER =
      "Build again later, or raise <downloadRetries> (-Dpackager.downloadRetries).";
  private static final String PROXY = "Check the <proxy> in settings.xml, and its credentials.";

  public final String reason;
  public final String remedy;
  final boolean mayPass;

  /** The wait that the server asked for, or zero. */
  final Duration retryAfter;

  /** The status that the server answered with, or 0. */
  public final int status;

  private final boolean unreachable;

  HttpFailure(String reason, String remedy) {
    this(reason, remedy, false, Duration.ZERO);
  }

  private HttpFailure(String reason, String remedy, boolean mayPass, Duration retryAfter) {
    this(reason, remedy, mayPass, retryAfter, false, 0);
  }

  private HttpFailure(
      String reason,
      String remedy,
      boolean mayPass,
      Duration retryAfter,
      boolean unreachable,
      int status) {
    super(reason);
    this.status = status;
    this.unreachable = unreachable;
    this.reason = reason;
    this.remedy = remedy;
    this.mayPass = mayPass;
    this.retryAfter = retryAfter;
  }

  public static HttpFailure cut(String detail) {
    return new HttpFailure(
        "the download was cut short (" + detail + ")", LATER, true, Duration.ZERO);
  }

  /** Whether the server gave no verdict of its own, as when this machine has no network. */
  public boolean isOutage() {
    return mayPass || unreachable;
  }

  /** Whether the server answered that it cannot serve now, as with a 429 or a 503. */
  public boolean isBusy() {
    return mayPass && status > 0;
  }

  private static HttpFailure unreachable(String reason, String remedy) {
    return new HttpFailure(reason, remedy, false, Duration.ZERO, true, 0);
  }

  /** The same failure, with more said about where it happened. */
  HttpFailure where(String place) {
    return new HttpFailure(reason + place, remedy, mayPass, retryAfter, unreachable, status);
  }

  /** Another account of this failure, which is retried as this one would be. */
  HttpFailure explainedBy(HttpFailure other) {
    return new HttpFailure(other.reason, other.remedy, mayPass, retryAfter);
  }

  static HttpFailure ofStatus(int status, @Nullable String retryAfter, String serverId) {
    String reason = status < 0 ? "the answer is not HTTP" : "HTTP " + status;
    if (status == 408 || status == 429 || status >= 500) {
      return new HttpFailure(
          reason, LATER, true, retryAfter(retryAfter, Instant.now()), false, status);
    }
    return new HttpFailure(
        reason,
        switch (status) {
          case 407 -> PROXY;
          case 401, 403 ->
              "Add credentials with read access to a <server> in settings.xml with <id>"
                  + serverId
                  + "</id>.";
          case 404, 410 ->
              "Check the spec, including its letter case, and that this branch or tag has been deployed.";
          default -> "Check that the URL opens in a browser.";
        },
        false,
        Duration.ZERO,
        false,
        status);
  }

  static HttpFailure of(IOException e, boolean proxied) {
    String reach =
        proxied ? PROXY : "Check the address and your network; a proxy goes in settings.xml.";
    if (e instanceof ProxyTunnel.RefusedException refused) {
      return new HttpFailure(
          "the proxy answered HTTP " + refused.status,
          PROXY,
          refused.status >= 500,
          Duration.ZERO,
          false,
          refused.status >= 500 ? refused.status : 0);
    }
    if (e instanceof UnknownHostException) {
      return unreachable("unknown host " + e.getMessage(), reach);
    }
    if (e instanceof ConnectException || e instanceof NoRouteToHostException) {
      return unreachable("cannot connect: " + e.getMessage(), reach);
    }
    String message = String.valueOf(e.getMessage());
    if (e instanceof SocketTimeoutException) {
      boolean connecting = message.toLowerCase(Locale.ROOT).contains("connect");
      String name = connecting ? "connectTimeout" : "readTimeout";
      return new HttpFailure(
          connecting ? "connecting timed out" : "the server stalled, and reading timed out",
          reach + " For a slow server, raise <" + name + "> (-Dpackager." + name + ").",
          true,
          Duration.ZERO);
    }
    if (e instanceof SSLException && e.getCause() instanceof CertificateException) {
      return new HttpFailure(
          "the server's certificate is not trusted: " + message,
          "Check the host's name. A private certificate authority goes in the JDK's trust store"
              + " (-Djavax.net.ssl.trustStore in MAVEN_OPTS).");
    }
    if (message.contains("Unable to tunnel")) {
      return new HttpFailure(message, PROXY);
    }
    return e instanceof SSLException
        ? new HttpFailure("TLS failed: " + message, reach, true, Duration.ZERO)
        : cut(message);
  }

  /** Reads a Retry-After header: seconds or a date (RFC 9110, section 10.2.3). */
  public static Duration retryAfter(@Nullable String header, Instant now) {
    String value = header == null ? "" : header.strip();
    if (value.matches("\\d{1,15}")) {
      return Duration.ofSeconds(Long.parseLong(value));
    }
    try {
      Instant then = ZonedDateTime.parse(value, DateTimeFormatter.RFC_1123_DATE_TIME).toInstant();
      return then.isAfter(now) ? Duration.between(now, then) : Duration.ZERO;
    } catch (DateTimeParseException e) {
      return Duration.ZERO;
    }
  }
}
