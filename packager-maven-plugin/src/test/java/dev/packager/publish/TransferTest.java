package dev.packager.publish;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.GitServer;
import java.util.Base64;
import java.util.Collections;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;

class TransferTest extends PublishFixture {
  private GitServer http;

  @BeforeEach
  void serve() {
    http = new GitServer(server);
    remote = http.url();
    login = new GitCredentials("", GitServer.TOKEN, "");
  }

  @AfterEach
  void stop() {
    http.close();
  }

  private static String noise(int seed) {
    byte[] bytes = new byte[300_000];
    new Random(seed).nextBytes(bytes);
    return Base64.getEncoder().encodeToString(bytes);
  }

  private long bytesDownloadedToReplaceARefAmongOthers() {
    publish(site(tag("v1"), noise(1)));
    publish(site(branch("main"), noise(2), "old", noise(3)));
    http.sent().set(0);
    publish(site(branch("main"), noise(2) + "!", "copy", noise(1)));
    assertThat(published())
        .containsExactly("copy", "index.html", "main.json", "v1.json", "v1/index.html");
    server.git("fsck", "--strict");
    return http.sent().get();
  }

  @Test
  void downloadsNoPublishedFileWhereTheServerFilters() {
    assertThat(bytesDownloadedToReplaceARefAmongOthers()).isLessThan(10_000);
  }

  @Test
  void worksWhereTheServerCannotFilter() {
    server.git("config", "uploadpack.allowFilter", "false");
    assertThat(bytesDownloadedToReplaceARefAmongOthers()).isGreaterThan(900_000);
  }

  @Test
  void worksWhereTheServerFiltersButSendsNoSingleBlob() {
    globalConfig("[protocol]\nversion = 0");
    assertThat(bytesDownloadedToReplaceARefAmongOthers()).isGreaterThan(900_000);
  }

  @ParameterizedTest
  @org.junit.jupiter.params.provider.EnumSource
  void aBrokenPushIsRetriedAndGivesOneCommit(GitServer.Fault fault) {
    publish(site(branch("main"), "one"));
    http.faults().add(fault);
    publish(site(branch("main"), "two"));
    assertThat(log.text())
        .contains("trying again", "Pushed " + server.git("rev-parse", "--short=7", PAGES));
    assertThat(commits()).isEqualTo(2);
  }

  @Test
  void aNetworkThatStaysBrokenEndsTheDeployWithTheBranchAsItWas() {
    publish(site(branch("main"), "one"));
    http.faults().addAll(Collections.nCopies(10, GitServer.Fault.UPLOAD_CUT_SHORT));
    refused(site(branch("main"), "two")).hasMessageContainingAll("502", "Check the network");
  }
}
