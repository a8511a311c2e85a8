<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         child.project.url.inherit.append.path="false"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.packager</groupId>
  <artifactId>packager-parent</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>

  <name>Packager</name>
  <description>Builds, tests and publishes browser apps and libraries with Maven.</description>
  <licenses>
    <license><name>MIT</name><url>https://opensource.org/license/mit</url></license>
  </licenses>

  <!-- Only the publisher knows these. The release profile asks for them, and fills them in. -->
  <url>${release.url}</url>
  <scm child.scm.connection.inherit.append.path="false"
       child.scm.developerConnection.inherit.append.path="false"
       child.scm.url.inherit.append.path="false">
    <connection>scm:git:${release.git}</connection>
    <developerConnection>scm:git:${release.git}</developerConnection>
    <url>${release.url}</url>
  </scm>
  <developers>
    <developer><name>${release.developer}</name><email>${release.email}</email></developer>
  </developers>

  <modules>
    <module>packager-maven-plugin</module>
    <module>packager-archetype</module>
  </modules>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>
    <!-- For the tests' JVMs and Mavens, which are many and short. Only Linux knows the last option.
         Two Mavens may fetch one artifact at once, so each download gets a temporary file of its own. -->
    <test.jvmOptions>-Daether.connector.resumeDownloads=false -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:+IgnoreUnrecognizedVMOptions -XX:+UseTransparentHugePages</test.jvmOptions>
    <!-- JUnit interrupts a test that takes longer. A JVM that still hangs, or hangs in a property, is killed. -->
    <test.timeout>8m</test.timeout>
    <surefire.timeout>2400</surefire.timeout>
    <failsafe.timeout>2400</failsafe.timeout>
  </properties>

  <build>
    <pluginManagement>
      <plugins>
        <plugin><artifactId>maven-clean-plugin</artifactId><version>3.5.0</version></plugin>
        <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
        <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
        <plugin><artifactId>maven-jar-plugin</artifactId><version>3.4.2</version></plugin>
        <plugin><artifactId>maven-install-plugin</artifactId><version>3.1.4</version></plugin>
        <plugin><artifactId>maven-deploy-plugin</artifactId><version>3.1.4</version></plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.5.4</version>
          <configuration>
            <argLine>${test.jvmOptions} -Djunit.jupiter.execution.timeout.default=${test.timeout}</argLine>
            <!-- Many tests mostly wait, for a browser or a time-out. -->
            <forkCount>2</forkCount>
          </configuration>
        </plugin>
        <plugin>
          <groupId>org.codehaus.mojo</groupId>
          <artifactId>exec-maven-plugin</artifactId>
          <version>3.5.1</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <!-- With -DskipTests the tests are not compiled, so their libraries are not downloaded. -->
    <profile>
      <id>no-tests</id>
      <activation><property><name>skipTests</name></property></activation>
      <properties><maven.test.skip>true</maven.test.skip></properties>
    </profile>

    <profile>
      <id>tests</id>
      <activation><property><name>!skipTests</name></property></activation>
      <modules>
        <module>src/it</module>
      </modules>
      <dependencies>
        <dependency>
          <groupId>org.junit.jupiter</groupId>
          <artifactId>junit-jupiter</artifactId>
          <version>5.13.4</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.assertj</groupId>
          <artifactId>assertj-core</artifactId>
          <version>3.27.7</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>net.jqwik</groupId>
          <artifactId>jqwik</artifactId>
          <version>1.9.3</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>com.tngtech.archunit</groupId>
          <artifactId>archunit</artifactId>
          <version>1.4.1</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.cyclonedx</groupId>
          <artifactId>cyclonedx-core-java</artifactId>
          <version>13.4.0</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>com.github.package-url</groupId>
          <artifactId>packageurl-java</artifactId>
          <version>1.5.0</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>com.microsoft.playwright</groupId>
          <artifactId>playwright</artifactId>
          <version>1.64.0</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.apache.maven.shared</groupId>
          <artifactId>maven-invoker</artifactId>
          <version>3.3.0</version>
          <scope>test</scope>
        </dependency>
        <!-- The Invoker needs a newer one than maven-core brings. -->
        <dependency>
          <groupId>org.apache.maven.shared</groupId>
          <artifactId>maven-shared-utils</artifactId>
          <version>3.4.2</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>

    <profile>
      <id>lint</id>
      <activation><property><name>!skipTests</name></property></activation>
      <build>
        <plugins>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <version>3.5.0</version>
            <configuration>
              <java>
                <includes>
                  <include>src/*/java/**/*.java</include>
                  <include>checks/**/*.java</include>
                </includes>
                <googleJavaFormat><version>1.28.0</version></googleJavaFormat>
                <removeUnusedImports/>
              </java>
            </configuration>
            <executions>
              <execution><phase>validate</phase><goals><goal>check</goal></goals></execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-checkstyle-plugin</artifactId>
            <version>3.6.0</version>
            <dependencies>
              <dependency>
                <groupId>com.puppycrawl.tools</groupId>
                <artifactId>checkstyle</artifactId>
                <version>12.3.1</version>
              </dependency>
            </dependencies>
            <configuration>
              <configLocation>${maven.multiModuleProjectDirectory}/config/checkstyle.xml</configLocation>
              <includeTestSourceDirectory>true</includeTestSourceDirectory>
              <includeResources>false</includeResources>
              <includeTestResources>false</includeTestResources>
            </configuration>
            <executions>
              <execution><phase>validate</phase><goals><goal>check</goal></goals></execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <failOnWarning>true</failOnWarning>
                  <compilerArgs combine.children="append">
                    <arg>-XDcompilePolicy=simple</arg>
                    <arg>--should-stop=ifError=FLOW</arg>
                    <arg>-Xplugin:ErrorProne -XepExcludedPaths:.*/generated-sources/.* -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=dev.packager -XepOpt:NullAway:ExcludedFieldAnnotations=org.apache.maven.plugins.annotations.Parameter,org.apache.maven.plugins.annotations.Component -Xep:ArrayRecordComponent:OFF -Xep:StringSplitter:OFF</arg>
                  </compilerArgs>
                  <annotationProcessorPaths>
                    <path>
                      <groupId>com.google.errorprone</groupId>
                      <artifactId>error_prone_core</artifactId>
                      <version>2.42.0</version>
                    </path>
                    <path>
                      <groupId>com.uber.nullaway</groupId>
                      <artifactId>nullaway</artifactId>
                      <version>0.13.2</version>
                    </path>
                  </annotationProcessorPaths>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- "deploy" then writes all that Maven Central asks for into target/release. -->
    <profile>
      <id>release</id>
      <properties>
        <release.directory>${maven.multiModuleProjectDirectory}/target/release</release.directory>
        <altDeploymentRepository>release::file:${release.directory}</altDeploymentRepository>
        <gpg.skip>true</gpg.skip>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-enforcer-plugin</artifactId>
            <version>3.7.0</version>
            <inherited>false</inherited>
            <executions>
              <execution>
                <goals><goal>enforce</goal></goals>
                <configuration>
                  <rules>
                    <requireProperty>
                      <property>release.url</property>
                      <message>Set -Drelease.url to the project's web page.</message>
                    </requireProperty>
                    <requireProperty>
                      <property>release.git</property>
                      <message>Set -Drelease.git to the address that git clones it from.</message>
                    </requireProperty>
                    <requireProperty>
                      <property>release.developer</property>
                      <message>Set -Drelease.developer to the name of who publishes it.</message>
                    </requireProperty>
                    <requireProperty>
                      <property>release.email</property>
                      <message>Set -Drelease.email to the publisher's address.</message>
                    </requireProperty>
                  </rules>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-source-plugin</artifactId>
            <version>3.4.0</version>
            <configuration><useDefaultExcludes>false</useDefaultExcludes></configuration>
            <executions>
              <execution><goals><goal>jar-no-fork</goal></goals></execution>
            </executions>
          </plugin>
          <!-- After the shading, which takes the dependencies out of the plugin's POM. -->
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>flatten-maven-plugin</artifactId>
            <version>1.8.0</version>
            <configuration>
              <flattenMode>ossrh</flattenMode>
              <updatePomFile>true</updatePomFile>
              <outputDirectory>${project.build.directory}</outputDirectory>
              <pomElements>
                <description>resolve</description>
                <url>resolve</url>
                <scm>resolve</scm>
                <developers>resolve</developers>
                <prerequisites>keep</prerequisites>
                <profiles>remove</profiles>
              </pomElements>
            </configuration>
            <executions>
              <execution><phase>post-integration-test</phase><goals><goal>flatten</goal></goals></execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-gpg-plugin</artifactId>
            <version>3.2.8</version>
            <executions>
              <execution><goals><goal>sign</goal></goals></execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <profile>
      <id>key-in-gpg</id>
      <activation><property><name>gpg.keyname</name></property></activation>
      <properties><gpg.skip>false</gpg.skip></properties>
    </profile>

    <profile>
      <id>key-in-a-variable</id>
      <activation><property><name>env.MAVEN_GPG_KEY</name></property></activation>
      <properties><gpg.skip>false</gpg.skip><gpg.signer>bc</gpg.signer></properties>
    </profile>
  </profiles>
</project>
