package dev.packager.tool.http;

import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.model.Units;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * Downloads, through redirects and proxies. It uses HttpURLConnection, which starts far sooner than
 * HttpClient and, unlike it, can time out a body that stalls.
 *
 * @param offline whether to fail rather than make a request
 */
public record Http(Network network, Limits limits, boolean offline, Log log) {
  private static final Duration FIRST_WAIT = Duration.ofMillis(250);
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(1);
  private static final int MOST_REDIRECTS = 20;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

  /** Answers no challenge, so that an Authenticator set elsewhere in the JVM cannot. */
  private static final Authenticator SILENT = new Authenticator() {};

  /**
   * Repeats an attempt at the address while it fails in a way that may pass.
   *
   * @throws HttpFailure the last one
   */
  public <T> T retrying(URI url, Supplier<T> download) {
    for (int attempt = 1; ; attempt++) {
      try {
        return download.get();
      } catch (HttpFailure e) {
        long wait = waitAfter(e, attempt).toMillis();
        log.warn(SafeText.url(url) + ": " + e.reason + "; trying again in " + wait + " ms");
        try {
          Thread.sleep(wait);
        } catch (InterruptedException stopped) {
          throw Downloads.interrupted();
        }
      }
    }
  }

  private Duration waitAfter(HttpFailure failure, int attempt) {
    if (!failure.mayPass || attempt > limits.retries()) {
      String attempts = attempt == 1 ? "" : " (" + attempt + " attempts)";
      throw failure.where(attempts);
    }
    if (failure.retryAfter.compareTo(LONGEST_WAIT) > 0) {
      throw new HttpFailure(
          failure.reason
              + ", and the server asks for a wait of "
              + failure.retryAfter.toSeconds()
              + " s",
          "Build again after that.");
    }
    if (failure.isBusy() && failure.retryAfter.isZero()) {
      // Three retries then last as long as npm's two, which wait for 10 s and 60 s.
      Duration wait = limits.busyWait().multipliedBy((long) Math.pow(10, Math.min(attempt - 1, 6)));
      return Collections.min(List.of(wait, LONGEST_WAIT));
    }
    Duration backoff = FIRST_WAIT.multipliedBy(1L << Math.min(attempt - 1, 6));
    return Collections.max(List.of(backoff, failure.retryAfter));
  }

  /** Makes one attempt as {@link #get} does, into a file, which it returns. */
  public Path save(URI url, Path file, LongConsumer progress) {
    try (OutputStream out = Files.newOutputStream(file)) {
      get(url, out, progress);
      return file;
    } catch (IOException e) {
      throw PackagerException.cannot("write " + file, e);
    }
  }

  /**
   * Makes one attempt: writes the decompressed body, and tells {@code progress} how much of it has
   * arrived.
   *
   * @throws HttpFailure if the network or the server fails
   * @throws IOException only if {@code out} does
   */
  public void get(URI start, OutputStream out, LongConsumer progress) throws IOException {
    if (offline) {
      throw new PackagerException(
          "it must be downloaded, and Maven is offline", "Run once without -o.");
    }
    URI url = start;
    URI insecure = null;
    Set<URI> upgraded = new HashSet<>();
    for (int hop = 0; hop <= MOST_REDIRECTS; hop++) {
      Network.Proxy proxy = network.proxy(url).orElse(null);
      URI next;
      try {
        next = request(url, proxy, out, progress);
      } catch (HttpFailure e) {
        if (insecure != null) {
          throw e.explainedBy(downgrade(insecure, e.reason));
        }
        throw e.where(
            (hop == 0 ? "" : " after a redirect to " + SafeText.url(url))
                + (proxy == null ? "" : " (through the proxy " + proxy + ")"));
      }
      if (next == null) {
        return;
      }
      insecure = isHttps(url) && !isHttps(next) ? next : null;
      if (insecure != null && !upgraded.add(insecure)) {
        throw downgrade(insecure, "it redirects to http again");
      }
      url = insecure == null ? next : asHttps(next);
    }
    throw new HttpFailure(
        "it redirects more than " + MOST_REDIRECTS + " times", "Use the package's final URL.");
  }

  /** Returns where the server redirects to, or null once the body is written. */
  private @Nullable URI request(
      URI url, Network.@Nullable Proxy proxy, OutputStream out, LongConsumer progress)
      throws IOException {
    HttpURLConnection connection = open(url, proxy);
    boolean finished = false;
    try {
      Answer answer = fromNetwork(() -> Answer.of(connection), proxy);
      int status = answer.status();
      if (REDIRECTS.contains(status)) {
        return target(url, answer.header("Location"));
      }
      if (status != 200) {
        String retryAfter = answer.header("Retry-After");
        throw HttpFailure.ofStatus(status, retryAfter, serverIds(url).get(0));
      }
      copy(answer, proxy, out, progress);
      finished = true;
      return null;
    } finally {
      if (!finished) {
        connection.disconnect();
      }
    }
  }

  private HttpURLConnection open(URI url, Network.@Nullable Proxy proxy) throws IOException {
    boolean login = proxy != null && !proxy.username().isEmpty();
    SSLSocketFactory trust = network.trust();
    HttpURLConnection connection;
    if (proxy == null) {
      connection = (HttpURLConnection) url.toURL().openConnection();
    } else if (login && isHttps(url)) {
      HttpsURLConnection secure = (HttpsURLConnection) url.toURL().openConnection(Proxy.NO_PROXY);
      secure.setSSLSocketFactory(
          new ProxyTunnel(
              Objects.requireNonNullElseGet(trust, secure::getSSLSocketFactory),
              proxy,
              url,
              millis(limits.read())));
      connection = secure;
    } else {
      InetSocketAddress address = InetSocketAddress.createUnresolved(proxy.host(), proxy.port());
      connection =
          (HttpURLConnection) url.toURL().openConnection(new Proxy(Proxy.Type.HTTP, address));
      if (login) {
        connection.setRequestProperty(
            "Proxy-Authorization", Network.basic(proxy.username(), proxy.password()));
      }
    }
    if (trust != null && !login && connection instanceof HttpsURLConnection secure) {
      secure.setSSLSocketFactory(trust);
    }
    connection.setAuthenticator(SILENT);
    connection.setInstanceFollowRedirects(false);
    connection.setUseCaches(false);
    connection.setConnectTimeout(millis(limits.connect()));
    connection.setReadTimeout(millis(limits.read()));
    connection.setRequestProperty("User-Agent", "packager-maven-plugin");
    connection.setRequestProperty("Accept", "application/json, */*;q=0.1");
    connection.setRequestProperty("Accept-Encoding", "gzip");
    network.headers(url).forEach(connection::setRequestProperty);
    for (String id : serverIds(url)) {
      try {
        network.headers(id).forEach(connection::setRequestProperty);
      } catch (IllegalArgumentException e) {
        // Its message holds the header's value, which is a secret.
        throw new HttpFailure(
            "the <server> " + id + " has a header with a line break", "Correct settings.xml.");
      }
    }
    return connection;
  }

  /**
   * The ids under which this origin's credentials may be stored, the usual one first. A bare host
   * stands for https, so that a password is sent in the clear only if the user asks for that.
   */
  public static List<String> serverIds(URI url) {
    String host = url.getHost().toLowerCase(Locale.ROOT);
    boolean usualPort = url.getPort() < 0 || url.getPort() == (isHttps(url) ? 443 : 80);
    String authority = usualPort ? host : host + ":" + url.getPort();
    String origin = (isHttps(url) ? "https://" : "http://") + authority;
    return isHttps(url) || isLoopback(url) ? List.of(authority, origin) : List.of(origin);
  }

  /** Whether the address is on this machine, where nobody can listen in. */
  public static boolean isLoopback(URI url) {
    return isLoopback(url.getHost());
  }

  static boolean isLoopback(String host) {
    return host.matches("(?i)localhost|127(\\.\\d+){3}|\\[::1]");
  }

  private void copy(
      Answer answer, Network.@Nullable Proxy proxy, OutputStream out, LongConsumer progress)
      throws IOException {
    String encoding = Objects.toString(answer.header("Content-Encoding"), "identity");
    boolean gzip = encoding.equalsIgnoreCase("gzip") || encoding.equalsIgnoreCase("x-gzip");
    if (!gzip && !encoding.equalsIgnoreCase("identity")) {
      throw new HttpFailure(
          "the server sent the encoding " + SafeText.quote(encoding) + ", which was not asked for",
          "Have it serve the package as it is, or with gzip.");
    }
    long declared = answer.length();
    limits.checkSize(declared);
    InputStream raw = fromNetwork(answer.body()::open, proxy);
    InputStream in = gzip ? fromNetwork(() -> new GZIPInputStream(raw, 1 << 16), proxy) : raw;
    byte[] buffer = new byte[1 << 16];
    long total = 0;
    for (int count; (count = fromNetwork(() -> in.read(buffer), proxy)) >= 0; ) {
      total += count;
      limits.checkSize(total);
      out.write(buffer, 0, count);
      progress.accept(total);
    }
    // The JDK takes an early close for the end of the body. Gzip has its own length and checksum.
    if (!gzip && total < declared) {
      throw HttpFailure.cut(
          Units.bytesBeside(total, declared) + " of " + Units.bytesBeside(declared, total));
    }
    fromNetwork(
        () -> {
          in.close();
          return true;
        },
        proxy);
  }

  private interface Step<T> {
    T run() throws IOException;
  }

  /** Keeps the network's failures apart from the disk's. */
  private static <T> T fromNetwork(Step<T> step, Network.@Nullable Proxy proxy) {
    try {
      return step.run();
    } catch (IOException e) {
      throw HttpFailure.of(e, proxy != null);
    }
  }

  private static URI target(URI from, @Nullable String location) {
    String remedy = "Check that the URL opens in a browser, or use the package's final URL.";
    if (location == null) {
      throw new HttpFailure("it redirects, but does not say where", remedy);
    }
    URI target;
    try {
      // URI.resolve follows RFC 2396, which drops the file name before a lone query.
      String reference = location.startsWith("?") ? from.getRawPath() + location : location;
      target = from.resolve(new URI(reference.replace(" ", "%20")));
    } catch (URISyntaxException e) {
      throw new HttpFailure("it redirects to an invalid URL: " + e.getReason(), remedy);
    }
    if (!isHttps(target) && !"http".equalsIgnoreCase(target.getScheme())) {
      throw new HttpFailure(
          "it redirects to a " + target.getScheme() + ": address, which is never followed", remedy);
    }
    if (target.getHost() == null || target.getPort() > 65535) {
      throw new HttpFailure("it redirects to a URL with no valid host and port", remedy);
    }
    return target;
  }

  private static HttpFailure downgrade(URI insecure, String reason) {
    return new HttpFailure(
        "it redirects from https to "
            + SafeText.url(insecure)
            + ", which failed as https: "
            + reason,
        "Ask its owner to turn on HTTPS (on GitHub Pages, \"Enforce HTTPS\"). To accept plain http,"
            + " write that address as the spec; the lock file then verifies its content.");
  }

  private static URI asHttps(URI url) {
    String port = url.getPort() < 0 || url.getPort() == 80 ? "" : ":" + url.getPort();
    String query = url.getRawQuery() == null ? "" : "?" + url.getRawQuery();
    return URI.create("https://" + url.getHost() + port + url.getRawPath() + query);
  }

  private static boolean isHttps(URI url) {
    return "https".equalsIgnoreCase(url.getScheme());
  }

  private static int millis(Duration duration) {
    return (int) Math.min(Integer.MAX_VALUE, duration.toMillis());
  }
}
